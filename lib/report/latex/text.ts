import { parseMarkup } from "../chart/markup.js";

const GREEK = `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa
  λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho ς varsigma σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi
  ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega`;
const SIGNS = `× times · cdot ± pm ≤ leq ≥ geq ≈ approx ≠ neq ≡ equiv ∞ infty → rightarrow ← leftarrow
  ↑ uparrow ↓ downarrow ∈ in √ surd ∑ sum ∂ partial ∝ propto ∼ sim ≪ ll ≫ gg ℓ ell ✓ surd`;

const maths = (command: string): string => `\\ensuremath{${command}}`;

/** Commands that need no package and no particular font encoding. */
const commands = new Map<string, string>([
  ...[..."&%$#_{}"].map((special): [string, string] => [special, `\\${special}`]),
  ...[...`${GREEK} ${SIGNS}`.matchAll(/(\S) (\w+)/g)].map(([, sign, name]): [string, string] => [
    sign,
    maths(`\\${name}`),
  ]),
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ["`", "\\textasciigrave{}"],
  ['"', "\\texttt{\\char34}"],
  // After \\ or \toprule, a bracket or a star would be read as an argument.
  ["[", "{[}"],
  ["]", "{]}"],
  ["*", "{*}"],
  ["−", maths("-")],
  ["′", maths("'")],
  ["\u00a0", "~"],
  ["\u200b", ""],
]);

const groups: Record<string, string> = {
  i: "\\textit{",
  em: "\\textit{",
  b: "\\textbf{",
  sub: "\\textsubscript{",
  sup: "\\textsuperscript{",
};

const SCRIPTS = /([₀-ₜᵢ-ᵪⱼ]+)|([⁰ⁱ⁴-ⁿ¹²³]+)/gu;

/** Text that LaTeX typesets as written. Greek letters, common signs and Unicode scripts become commands. */
export function latexText(text: string): string {
  const escaped = (plain: string): string =>
    plain.replace(/./gsu, (sign) => commands.get(sign) ?? (/\p{Cc}/u.test(sign) ? " " : sign));
  return escaped(text.normalize("NFC"))
    .replace(/([-',])(?=\1)/g, "$1{}")
    .replace(/(\\ensuremath\{\\\w+\}|\p{L})\p{M}/gu, (marked, base) =>
      marked.endsWith("\u0304") ? `\\={${base}}` : marked.endsWith("\u0302") ? `\\^{${base}}` : marked,
    )
    .replace(SCRIPTS, (run, sub) => `${sub ? groups.sub : groups.sup}${escaped(run.normalize("NFKC"))}}`);
}

/** Plotly's markup as LaTeX. A line break becomes a space, and the braces always balance. */
export function latexMarkup(markup: unknown): string {
  let depth = 0;
  const parts = parseMarkup(String(markup ?? "")).map((token) => {
    if ("text" in token) return latexText(token.text);
    if (token.tag.endsWith("br")) return " ";
    if (!token.tag.startsWith("/")) {
      depth++;
      return groups[token.tag] ?? "{";
    }
    if (depth === 0) return "";
    depth--;
    return "}";
  });
  return parts.join("") + "}".repeat(depth);
}
