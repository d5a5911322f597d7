import { expect, test } from "vitest";
import { lineChart } from "../../dist/index.js";
import { markupOf, visibleText } from "../../dist/report/chart/markup.js";
import { STAND_INS, SYMBOLS } from "../../dist/report/chart/tex-commands.js";
import { latexMarkup } from "../../dist/report/latex/text.js";
import { hasGlyph } from "../../dist/report/render/fonts.js";
import { expectRefusal } from "./samples.js";

const raw = String.raw;

test.each([
  ["$P_d$", "<i>P</i><sub><i>d</i></sub>", raw`\ensuremath{P_{d}}`],
  [raw`$\gamma$ (dB)`, "<i>γ</i> (dB)", raw`\ensuremath{\gamma } (dB)`],
  [raw`$P_{\rm fa}$`, "<i>P</i><sub>fa</sub>", raw`\ensuremath{P_{{\mathrm{fa}}}}`],
  ["$k<10^{-3}$", "<i>k</i> &lt; 10<sup>−3</sup>", raw`\ensuremath{k<10^{-3}}`],
  [raw`$\tfrac{1+x}{2}$`, "(1 + <i>x</i>)/2", raw`\ensuremath{\frac{1+x}{2}}`],
  [raw`5\% <b> \$`, "5% &lt;b&gt; &#36;", raw`5\% \textless{}b\textgreater{} \ensuremath{\mathdollar}`],
])("%s is typeset for Plotly and for LaTeX", (tex, markup, latex) => {
  const label = markupOf("title", { tex });
  expect(label.replace(/<\/?span[^>]*>/g, "").replace(/\s/g, " ")).toBe(markup);
  expect(latexMarkup(label)).toBe(latex);
});

test("a plain string stays as written", () => {
  const label = markupOf("title", "$P_d$");
  expect(visibleText(label)).toBe("$P_d$");
  expect(latexMarkup(label)).toBe(raw`\ensuremath{\mathdollar}P\_d\ensuremath{\mathdollar}`);
});

test("the pictures' font has every symbol", () => {
  expect([...SYMBOLS, ...STAND_INS].filter(([, character]) => !hasGlyph(character))).toEqual([]);
});

test.each([
  ["$P_d", /\$ signs in pairs/],
  ["$P_{d$", /braces in pairs/],
  ["$P_$", /something after/],
  [raw`$\gama$`, /did you mean "gamma"/],
  [raw`$\input{file}$`, /has no \\input/],
  [raw`\gamma`, /commands between \$ signs/],
  ["$\tau$", /backslash doubled/],
])("%j is refused", (tex, message) =>
  expectRefusal(() => lineChart([{ x: 1, y: 1 }], { x: "x", y: "y", xTitle: { tex } }), message),
);
