// Brings the player its inner steps, which are worked out after its first picture has been sent.

export default function ({ data }) {
  window.fisherInner = data;
  window.dispatchEvent(new Event("fisher-inner"));
}
