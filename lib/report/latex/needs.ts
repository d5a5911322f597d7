// Says what a LaTeX export needs beyond the documented preamble.

/** The font encodings of pdfLaTeX, with the letters that each adds. */
const ENCODINGS: [name: string, letters: RegExp][] = [
  ["T1", /[ąĄęĘįĮųŲđĐðÐþÞŋŊ«»‹›„‚]/u],
  ["T2A", /[а-яёђєѕіїјљњћўџґ«»„]/iu],
  ["T5", /[ơưđ\u1ea0-\u1ef9]/iu],
];
const MOST_NAMED = 10;

/** What it takes to typeset the characters in some LaTeX for which plain LaTeX has no command. */
export function fontNeeds(tex: string): string[] {
  const foreign = [...new Set(tex.match(/\P{ASCII}/gu))];
  if (foreign.length === 0) return [];
  const [encoding] = ENCODINGS.find(([, letters]) => foreign.every((each) => letters.test(each))) ?? [];
  const remedy = encoding
    ? `\\usepackage[${encoding}]{fontenc} in the preamble`
    : "LuaLaTeX or XeLaTeX, with \\usepackage{fontspec} and a suitable font,";
  const named = foreign
    .slice(0, MOST_NAMED)
    .map((each) => (/[\p{L}\p{N}\p{P}\p{S}]/u.test(each) ? each : codeOf(each)));
  return [`${remedy} for ${named.join(" ")}${foreign.length > MOST_NAMED ? " and more" : ""}`];
}

function codeOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Prints a warning for each need, and returns the same as comments to head the file with. */
export function warnOfNeeds(what: string, needs: string[]): string {
  for (const need of needs) console.warn(`warning: this LaTeX ${what} needs ${need}`);
  return needs.map((need) => `% This ${what} needs ${need}\n`).join("");
}
