/** Words as one command: for PowerShell on Windows, and for a POSIX shell elsewhere. */
export function commandLine(words: readonly string[], platform: NodeJS.Platform = process.platform): string {
  const quote = (word: string): string =>
    // PowerShell ends a string at a typographic quote too.
    `'${platform === "win32" ? word.replace(/['\u2018-\u201B]/g, "$&$&") : word.replaceAll("'", "'\\''")}'`;
  return words.map((word) => (/^[\w./-]+$/.test(word) ? word : quote(word))).join(" ");
}
