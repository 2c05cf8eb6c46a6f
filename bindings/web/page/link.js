// A scene in the part of a link after `#`, which no server sees: `scene=NAME` or `text=DATA`.

/** A few bytes of a link could otherwise unpack to gigabytes. */
const MAX_TEXT_BYTES = 1 << 20;

/** @param {string} text @returns {Promise<string>} UTF-8, deflated, as base64url */
export async function pack(text) {
  const plain = new Blob([text]);
  if (plain.size > MAX_TEXT_BYTES) throw new Error("A link holds at most 1 MiB of text.");
  const packed = plain.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} data @returns {Promise<string>} */
export async function unpack(data) {
  const parts = [];
  let size = 0;
  try {
    const letters = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(letters, (letter) => letter.charCodeAt(0))]);
    const reader = packed.stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let part; size <= MAX_TEXT_BYTES && !(part = await reader.read()).done;) {
      parts.push(part.value);
      size += part.value.length;
    }
  } catch {
    throw new Error("The link is damaged or cut off, so its scene cannot be read.");
  }
  if (size > MAX_TEXT_BYTES) throw new Error("The link's scene is larger than the limit of 1 MiB.");
  return new Blob(parts).text();
}
