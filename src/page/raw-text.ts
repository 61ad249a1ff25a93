/** Where the content of a raw text element ends: at its end tag, or else at the end of the page. */
export function rawTextEnd(source: string, name: string, contentStart: number): number {
  if (name === "plaintext") return source.length;
  if (name === "script") return scriptEnd(source, contentStart);
  const endTag = new RegExp(`</${name}[ \\t\\n\\f\\r/>]`, "gi");
  endTag.lastIndex = contentStart;
  return endTag.exec(source)?.index ?? source.length;
}

/** After `<!--`, a `<script>` in a script's text hides the next `</script>` (HTML's "double escaped" state). */
function scriptEnd(source: string, contentStart: number): number {
  const token = /<!(?=--)|-->|<\/?script[ \t\n\f\r/>]/gi;
  token.lastIndex = contentStart;
  let state: "plain" | "escaped" | "double" = "plain";
  for (let match = token.exec(source); match; match = token.exec(source)) {
    const [text] = match;
    if (text === "-->") state = "plain";
    else if (text === "<!") state = state === "plain" ? "escaped" : state;
    else if (text[1] !== "/") state = state === "escaped" ? "double" : state;
    else if (state === "double") state = "escaped";
    else return match.index;
  }
  return source.length;
}
