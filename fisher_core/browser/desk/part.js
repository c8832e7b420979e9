// Carries one part of an answer through Streamlit, which may start it before the desk.

export default function ({ parentElement, data }) {
  customElements.whenDefined("fisher-part").then(({ host }) => {
    if (!data.inline) return host.receive(data);
    if (!parentElement.isConnected) return;
    if (!parentElement.querySelector("fisher-part")) {
      parentElement.append(document.createElement("fisher-part"));
    }
    parentElement.querySelector("fisher-part").show(data);
  });
}
