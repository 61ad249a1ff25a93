/**
 * Has PowerShell 7.3 and later pass arguments as 5.1 does.
 * https://learn.microsoft.com/powershell/module/microsoft.powershell.core/about/about_parsing
 */
const AS_IN_5_1 = "$PSNativeCommandArgumentPassing = 'Legacy'";
const PLAIN = /^[\w./-]+$/;
/** PowerShell 5.1 drops inner quotes, and quotes only a word with a space. `npx.cmd` would obey the other signs. */
const NEEDS_OWN_QUOTES = /"|^$|\s.*\\$|^\S*[<>|&^]\S*$/;
/** npx starts us through cmd.exe, which ends at a line break. PowerShell 5.1 and 7 count `\"` differently. */
const IMPOSSIBLE_ON_WINDOWS = /[\r\n]|\\"/;
const STRING_OR_COMMENT = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|url\([^"'()]*\)|\/\*[^]*?\*\/|\/\/(.*)/g;

/** Words as one command: for PowerShell on Windows, and for a POSIX shell elsewhere. Missing if there is none. */
export function commandLine(
  words: readonly string[],
  platform: NodeJS.Platform = process.platform,
): string | undefined {
  if (platform === "win32") return forPowerShell(words);
  return words.map((word) => (PLAIN.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

function forPowerShell(given: readonly string[]): string | undefined {
  const words = given.map((word, index) => (given[index - 1] === "--tags" ? onOneLine(word) : word));
  if (words.some((word) => IMPOSSIBLE_ON_WINDOWS.test(word))) return undefined;
  const line = words
    // With `""` for a quote, each space stays between quotes, so neither PowerShell nor cmd.exe touches the word.
    .map((word) => (NEEDS_OWN_QUOTES.test(word) ? `"${word.replace(/"|\\+$/g, "$&$&")}"` : word))
    // PowerShell ends a string at a typographic quote too.
    .map((word) => (PLAIN.test(word) ? word : `'${word.replace(/['\u2018-\u201B]/g, "$&$&")}'`))
    .join(" ");
  return words.some((word) => NEEDS_OWN_QUOTES.test(word)) ? `& { ${AS_IN_5_1}; ${line} }` : line;
}

/** A `//` comment would swallow the rest of the line. */
function onOneLine(styles: string): string {
  if (!styles.includes("\n")) return styles;
  return styles
    .replace(STRING_OR_COMMENT, (part, comment: string | undefined) =>
      comment === undefined ? part : `/*${comment.replace(/\*\/|#\{/g, "")} */`,
    )
    .replace(/[ \t]*\r?\n\s*/g, " ");
}
