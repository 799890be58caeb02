/** Characters that XML 1.0 cannot hold, even as references. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Text made safe for the content or a quoted attribute of an HTML or XML element. */
export function escapeMarkup(text: string): string {
  return text.replace(FORBIDDEN, "\ufffd").replace(
    /[&<>"']/g,
    (sign) => `&#${sign.charCodeAt(0)};`,
  );
}

/** JSON that cannot end its script element early. */
export function jsonScript(data: unknown, attributes = ""): string {
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return `<script type="application/json"${attributes}>${json}</script>`;
}
