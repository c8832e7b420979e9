// One of the desk's parts. Streamlit may start it before the desk, which defines the element.

export default function ({ parentElement, data }) {
  customElements.whenDefined("fisher-part").then(() => {
    if (!parentElement.isConnected) return;
    if (!parentElement.querySelector("fisher-part")) {
      parentElement.append(document.createElement("fisher-part"));
    }
    parentElement.querySelector("fisher-part").show(data);
  });
}
