// Reads simple TeX mathematics, and writes it twice: as Plotly's markup, and for LaTeX without any package.
import { InputError, quote } from "../../input/input-error.js";
import { didYouMean } from "../../input/suggestion.js";
import { ACCENTS, ALIASES, FONTS, FUNCTIONS, SPACES, STAND_INS, SYMBOLS } from "./tex-commands.js";

/** A formula in both forms. */
export interface Formula {
  markup: string;
  latex: string;
}

/** How the formula's letters are set. `text` also keeps its spaces and hyphens. */
type Font = "italic" | "upright" | "text";

const MAX_LENGTH = 500;
const RELATIONS = /^[=<>≤≥≈≠≡→←↔~ϵ«»]$/;
const OPERATORS = /^[+−×±·]$/;
const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", $: "&#36;", "%": "&#37;" };
const SPACE = "\u00a0";
const THIN_SPACE = "\u202f";

/** Typesets what stands between two dollar signs. `toLatex` writes any other character for LaTeX. */
export function typeset(field: string, source: string, toLatex = (text: string): string => text): Formula {
  const refuse = (rule: string, hint = ""): never => {
    throw new InputError(`${field} must ${rule} (got ${quote(source)})${hint}`);
  };
  if (source.length > MAX_LENGTH) refuse(`have formulas of at most ${MAX_LENGTH} characters`);
  if (/\p{Cc}/u.test(source)) refuse("have each backslash doubled, or be written with String.raw");
  // {\rm fa} is the older way to write \mathrm{fa}.
  const modern = source.replace(/\\(rm|bf|it|sf|cal)(?![a-z]) *([^{}_^]*)/g, "\\math$1{$2}");
  const tokens: string[] = modern.match(/\\[a-zA-Z]+ *|\\.|./gu) ?? [];
  let scriptDepth = 0;

  /** Everything up to the brace that closes a group, or to the end. */
  function sequence(font: Font, inGroup: boolean): Formula {
    const whole = { markup: "", latex: "" };
    let afterOperand = false;
    let scripts = "";
    for (let token = tokens.shift(); token !== (inGroup ? "}" : undefined); token = tokens.shift()) {
      if (token === undefined || token === "}") return refuse("have braces in pairs");
      if (token === " " && font !== "text") continue;
      const isScript = token === "_" || token === "^";
      // LaTeX refuses a second script of one kind, or a prime after a superscript, on the same symbol.
      const level = token === "'" ? "^" : token;
      const base = scripts.includes(level) ? "{}" : "";
      scripts = isScript || token === "'" ? (base ? "" : scripts) + level : "";
      const { markup, latex } = isScript ? script(token, font) : atom(token, font);
      const sign = markup.replace("&lt;", "<").replace("&gt;", ">");
      const spaced = RELATIONS.test(sign) || (OPERATORS.test(sign) && afterOperand);
      const gap = spaced && scriptDepth === 0 && font !== "text" ? SPACE : "";
      const after = sign === "," && scriptDepth === 0 && font !== "text" ? THIN_SPACE : gap;
      const isFunction = FUNCTIONS.includes(token.slice(1).trim());
      const beforeName = isFunction && !/^[(_^[]/.test(tokens[0] ?? "(") ? THIN_SPACE : "";
      whole.markup += gap + markup + after + beforeName;
      whole.latex += base + latex;
      afterOperand = !RELATIONS.test(sign) && !OPERATORS.test(sign) && !/^[([{,]$/.test(sign);
    }
    return whole;
  }

  function argument(font: Font): Formula {
    while (tokens[0] === " ") tokens.shift();
    const token = tokens.shift();
    if (token === undefined || "}_^".includes(token))
      return refuse("have something after each _, ^ or command");
    return token === "{" ? sequence(font, true) : atom(token, font);
  }

  function script(sign: string, font: Font): Formula {
    const tag = sign === "_" ? "sub" : "sup";
    scriptDepth++;
    const { markup, latex } = argument(font);
    scriptDepth--;
    return { markup: `<${tag}>${markup}</${tag}>`, latex: `${sign}{${latex}}` };
  }

  function atom(token: string, font: Font): Formula {
    if (token === "{") {
      const { markup, latex } = sequence(font, true);
      return { markup, latex: `{${latex}}` };
    }
    if (token.length > 1 && token.startsWith("\\")) return command(token.slice(1).trim() || " ", font);
    if (token === " " || token === "~") return { markup: SPACE, latex: "\\ " };
    if (token === "-")
      return font === "text" ? { markup: "-", latex: "\\mbox{-}" } : { markup: "−", latex: "-" };
    if (token === "'") return { markup: "′", latex: "'" };
    const plain = /[\w+=<>()[\]|/.,:;!?*]/.test(token);
    return { markup: symbol(token, font), latex: plain ? token : `\\textrm{${toLatex(token)}}` };
  }

  function command(given: string, font: Font): Formula {
    const name = ALIASES.get(given) ?? given;
    const standIn = STAND_INS.get(name);
    if (standIn) return { markup: standIn, latex: `\\${name} ` };
    const known = SYMBOLS.get(name) ?? SPACES.get(name);
    if (known !== undefined) return { markup: symbol(known, font), latex: `\\${name} ` };
    if (FUNCTIONS.includes(name)) return { markup: name, latex: `\\${name} ` };
    if (/^[%&#_$]$/.test(name)) return { markup: symbol(name, font), latex: `\\textrm{${toLatex(name)}}` };
    if (name === "left" || name === "right") {
      const fence = argument(font);
      return fence.markup === "." ? { markup: "", latex: "" } : fence;
    }
    const face = FONTS.get(name);
    if (face) {
      const { markup, latex } = argument(face.font);
      return { markup: face.bold ? `<b>${markup}</b>` : markup, latex: `{\\${face.latex}{${latex}}}` };
    }
    const accent = ACCENTS.get(name);
    if (accent) {
      const { markup, latex } = argument(font);
      return {
        markup: markup.replace(/(?<=^(?:<\w+>)*)[^<&]/u, `$&${accent}`),
        latex: `{\\${name}{${latex}}}`,
      };
    }
    if (name === "sqrt") {
      const { markup, latex } = argument(font);
      return { markup: `√${bracketed(markup)}`, latex: `\\sqrt{{${latex}}}` };
    }
    if (name === "frac") {
      const [top, bottom] = [argument(font), argument(font)];
      const markup = `${bracketed(top.markup)}/${bracketed(bottom.markup)}`;
      return { markup, latex: `\\frac{${top.latex}}{${bottom.latex}}` };
    }
    const names = [...SYMBOLS.keys(), ...FUNCTIONS, ...FONTS.keys(), ...ACCENTS.keys(), "sqrt", "frac"];
    const hint = didYouMean(name, names);
    return refuse(`be simple TeX, which has no \\${name}`, hint.startsWith("did") ? `: ${hint}` : "");
  }

  const { markup, latex } = sequence("italic", false);
  return { markup: markup.replaceAll("</i><i>", ""), latex };
}

/** TeX slants Latin letters and small Greek ones. */
function symbol(character: string, font: Font): string {
  const slanted = font === "italic" && /^[a-zA-Zα-ωϑϕϖϱϵ]$/.test(character);
  return slanted ? `<i>${character}</i>` : (ENTITIES[character] ?? character);
}

/** A fraction or a root is set on one line, so all but a lone symbol or number needs brackets. */
function bracketed(markup: string): string {
  const symbols = markup.replace(/<(su[bp])>.*?<\/\1>|<[^>]*>/g, "");
  return /^([\d.]+|.\p{M}*)$/u.test(symbols) ? markup : `(${markup})`;
}
