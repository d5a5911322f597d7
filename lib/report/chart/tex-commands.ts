// The TeX commands that a label may use. Each needs no LaTeX package, and has its character in our font.

/** Commands and characters, from a list in which they alternate. */
export function pairs(list: string): [name: string, character: string][] {
  return [...list.matchAll(/(\S+)\s+(\S)/gu)].map(([, name, character]) => [name, character]);
}

/** The character of each Greek letter and sign. */
export const SYMBOLS = new Map(
  pairs(`alpha α beta β gamma γ delta δ varepsilon ε epsilon ϵ zeta ζ eta η theta θ
  vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ varsigma ς sigma σ tau τ
  upsilon υ varphi φ phi ϕ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ
  Phi Φ Psi Ψ Omega Ω ell ℓ times × cdot · pm ± le ≤ leq ≤ ge ≥ geq ≥ approx ≈ ne ≠ neq ≠ equiv ≡ sim ~
  infty ∞ to → rightarrow → leftarrow ← leftrightarrow ↔ uparrow ↑ downarrow ↓ sum ∑ prod ∏ int ∫ partial ∂
  prime ′ ast * star * circ ° dagger † mid | vert | | ‖ { { } } dots … ldots …`),
);

/** Signs that our font lacks, each with the nearest that it has. */
export const STAND_INS = new Map(pairs("in ϵ ll « gg » langle ‹ rangle › cdots …"));

/** Commands of LaTeX's packages, and others that we set as a plainer one. */
export const ALIASES = new Map(
  Object.entries({
    ...{ tfrac: "frac", dfrac: "frac", lvert: "vert", rvert: "vert", lVert: "|", rVert: "|", ":": ";" },
    ...{ widehat: "hat", widetilde: "tilde", qquad: "quad", operatorname: "mathrm", mathbb: "mathrm" },
    ...{ boldsymbol: "mathbf", textbf: "mathbf", textit: "mathit", textrm: "text", mbox: "text" },
  }),
);

/** The character of each space. */
export const SPACES = new Map(
  Object.entries({ ",": "\u202f", ";": "\u00a0", " ": "\u00a0", "!": "", quad: "\u2003" }),
);

/** The combining mark of each accent. */
export const ACCENTS = new Map(
  Object.entries({ hat: "\u0302", bar: "\u0304", overline: "\u0304", tilde: "\u0303", dot: "\u0307" }),
);

/** Names that are set upright. */
export const FUNCTIONS = "log ln lg exp min max arg lim sup inf det sin cos tan Pr".split(" ");

/** How each font command sets its letters, and the command of plain LaTeX that stands for it. */
export const FONTS = new Map<string, { font: "italic" | "upright" | "text"; latex: string; bold?: boolean }>([
  ["mathrm", { font: "upright", latex: "mathrm" }],
  ["mathsf", { font: "upright", latex: "mathsf" }],
  ["mathbf", { font: "upright", latex: "mathbf", bold: true }],
  ["mathit", { font: "italic", latex: "mathit" }],
  ["mathcal", { font: "italic", latex: "mathcal" }],
  ["text", { font: "text", latex: "mathrm" }],
]);
