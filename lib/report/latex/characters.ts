// How plain LaTeX writes each character. Nothing here needs a package, or a font that may be only a bitmap.
import { pairs, SYMBOLS } from "../chart/tex-commands.js";

/** Signs that LaTeX has, beyond those that a chart's own font can draw too. */
const MORE_SIGNS = pairs(`mu µ in ∈ notin ∉ surd √ surd ✓ propto ∝ sim ∼ simeq ≃ ll ≪ gg ≫ mp ∓ div ÷ neg ¬
  nabla ∇ forall ∀ exists ∃ emptyset ∅ cap ∩ cup ∪ subset ⊂ subseteq ⊆ wedge ∧ vee ∨ perp ⊥ bullet • cdot ⋅
  cdots ⋯ ddagger ‡ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈
  rceil ⌉ Delta ∆ mathsection § mathparagraph ¶ mathsterling £ mathdollar $ hbar ħ otimes ⊗ oplus ⊕`);

const LETTERS = pairs(`ss ß ae æ AE Æ oe œ OE Œ o ø O Ø l ł L Ł i ı textendash – textemdash — textquoteleft ‘
  textquoteright ’ textquotedblleft “ textquotedblright ” textexclamdown ¡ textquestiondown ¿ ldots …
  textbackslash \\ textasciitilde ~ textasciicircum ^ textless < textgreater > textbar |`);

/** Greek letters that look like Latin ones have no command of their own. */
const LOOKALIKES = "ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo ‐- ‑-".split(" ");

/** A command of mathematics that also works in text. */
export function maths(command: string): string {
  return `\\ensuremath{${command}}`;
}

type Entry = [character: string, latex: string];

/** What to write for each character that cannot stand for itself. */
export const COMMANDS = new Map<string, string>([
  ...[...SYMBOLS, ...MORE_SIGNS]
    .filter(([, sign]) => sign !== "*")
    .map(([name, sign]): Entry => [sign, maths(`\\${name}`)]),
  ...LETTERS.map(([name, letter]): Entry => [letter, `\\${name}{}`]),
  ...LOOKALIKES.map(([letter, latin]): Entry => [letter, latin]),
  ...[..."&%#_{}"].map((special): Entry => [special, `\\${special}`]),
  // After \\ or \toprule, a bracket or a star would be read as an argument.
  ...[..."[]*"].map((special): Entry => [special, `{${special}}`]),
  ["`", "\\`{}"],
  ["´", "\\'{}"],
  ['"', "\\texttt{\\char34}"],
  ["−", maths("-")],
  ["′", maths("'")],
  ["″", maths("''")],
  ["°", maths("^\\circ")],
  ["\u00a0", "~"],
  ["\u2009", "\\,"],
  ["\u202f", "\\,"],
  ["\u2003", "\\quad{}"],
  ["\u00ad", "\\-"],
  ["\u200b", ""],
]);

/** The commands of each combining mark: in text, and for one above a letter, in mathematics. */
export const MARKS: Record<string, [text: string, maths?: string]> = {
  "\u0300": ["`", "grave"],
  "\u0301": ["'", "acute"],
  "\u0302": ["^", "hat"],
  "\u0303": ["~", "tilde"],
  "\u0304": ["=", "bar"],
  "\u0306": ["u", "breve"],
  "\u0307": [".", "dot"],
  "\u0308": ['"', "ddot"],
  "\u030a": ["r", "mathring"],
  "\u030b": ["H"],
  "\u030c": ["v", "check"],
  "\u0323": ["d"],
  "\u0326": ["textcommabelow"],
  "\u0327": ["c"],
  "\u0331": ["b"],
};
