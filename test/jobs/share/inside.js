import { sheetPath, unpacked } from "../../support/package.js";

export const formulasIn = (bytes, sheet) => unpacked(bytes)[sheetPath(unpacked(bytes), sheet)].match(/<f.*?<\/f>/g);

/** Every byte, packed and unpacked, and the text again without its markup, its escapes or UTF-16's zeros. */
export function everyByteOf(bytes) {
  const all = [Buffer.from(bytes).toString("latin1"), ...Object.entries(unpacked(bytes)).flat()].join("\n");
  const unescaped = all.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  return [all, all.replaceAll("\0", ""), unescaped.replace(/<[^>]*>|"&amp;"|&quot;&amp;&quot;/g, "")]
    .join("\n")
    .toUpperCase();
}
