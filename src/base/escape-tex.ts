/** The signs for which a backslash is not enough. */
const COMMANDS: Record<string, string> = {
  "\\": "textbackslash{}",
  "^": "textasciicircum{}",
  "~": "textasciitilde{}",
  "<": "textless{}",
  ">": "textgreater{}",
  "|": "textbar{}",
};

/** Makes TeX print the text as it is. The signs in `kept` are not escaped. */
export function escapeTex(text: string, kept = ""): string {
  return text.replace(/[\\^~<>|#$%&_{}]/g, (sign) =>
    kept.includes(sign) ? sign : `\\${COMMANDS[sign] ?? sign}`,
  );
}
