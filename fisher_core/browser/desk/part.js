// Carries one part of an answer through Streamlit, which may start it before the desk.

export default function ({ data }) {
  customElements.whenDefined("fisher-part").then(({ host }) => host.receive(data));
}
