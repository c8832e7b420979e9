// The link's end in Streamlit. It is sent with every reply, so it stays small.

export default function ({ parentElement, data, setTriggerValue }) {
  parentElement.dataset.classWire = "";
  parentElement.send = (request) => setTriggerValue("request", request);
  window.dispatchEvent(new CustomEvent("fisher-class-reply", { detail: data }));
}
