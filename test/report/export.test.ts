import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { exportFigure, exportTable, lineChart } from "../../dist/index.js";
import { renderSvg } from "../../dist/report/render/svg.js";
import { repository, start } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { requireProgram } from "../support/programs.js";
import { awkward, awkwardChart, errorChart, expectRefusal, select } from "./samples.js";

async function exported(figure, name: string, options = {}): Promise<string> {
  const path = join(temporaryFolder(), name);
  await exportFigure(figure, path, options);
  return path;
}

async function pixelsOf(path: string) {
  const image = await loadImage(readFileSync(path));
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  return (x: number, y: number) => [
    ...context.getImageData(x * image.width, y * image.height, 1, 1).data.slice(0, 3),
  ];
}

const run = (program: string, args: string[], cwd?: string) =>
  execFileSync(program, args, { encoding: "utf8", cwd });

test("another process, in another time zone and with all its first exports at once, writes the same bytes", async () => {
  const folder = temporaryFolder({ "figure.json": JSON.stringify(errorChart()) });
  const formats = ["svg", "png", "pdf", "tex", "html"];
  // From Node 24 on, a require that meets an import of the same ES module throws. This finds it on any Node.
  const refuseImport = `export function resolve(name, context, next) {
    if (name === "fontkit" && context.conditions.includes("import")) throw new Error("fontkit is imported");
    return next(name, context);
  }`;
  const script = `
    import { readFileSync } from "node:fs";
    import { register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(refuseImport)}`)});
    const { exportFigure } = await import("./dist/index.js");
    const figure = JSON.parse(readFileSync(process.argv[1] + "/figure.json", "utf8"));
    await Promise.all(${JSON.stringify(formats)}.map((format) => exportFigure(figure, process.argv[1] + "/a/f." + format)));`;
  const options = { cwd: repository, env: { TZ: "Asia/Tokyo" } };
  const other = start(
    process.execPath,
    ["--no-deprecation", "--input-type=module", "-e", script, folder],
    options,
  ).finished;
  await renderSvg(awkwardChart());
  for (const format of formats) await exportFigure(errorChart(), join(folder, "b", `f.${format}`));
  expect(await other).toMatchObject({ status: 0, stderr: "" });
  for (const file of readdirSync(join(folder, "b"))) {
    expect(readFileSync(join(folder, "a", file)).equals(readFileSync(join(folder, "b", file))), file).toBe(
      true,
    );
  }
  expect(readFileSync(join(folder, "b", "f.pdf"), "latin1")).not.toMatch(/Date/);
});

test("figures drawn at the same time share no id, so they can sit on one page", async () => {
  const svgs = await Promise.all(["one", "two"].map((title) => renderSvg(errorChart({ title }))));
  const [first, second] = svgs.map((svg) => select(svg, "clipPath").map(({ id }) => id));
  expect(first.length).toBeGreaterThan(0);
  expect(first.filter((id) => second.includes(id))).toEqual([]);
});

test("any series name comes out of the SVG as written", async () => {
  const pieces = [
    ..."<>&$%{}\"';#/ aγ",
    "<b>",
    "</b>",
    "<br>",
    "&lt;",
    "&#60;",
    "&amp;",
    "%{x}",
    "<a href='x'>",
  ];
  const name = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 6 });
  const names = [...new Set([...awkward, ...fc.sample(name, { seed: 5, numRuns: 50 })])];
  const rows = names.map((label, y) => ({ label, x: 1, y }));
  const svg = await renderSvg(lineChart(rows, { x: "x", y: "y" }), "page");
  expect(select(svg, ".legendtext").map((text) => text.textContent)).toEqual(names);
  expect(select(svg, "script, a")).toEqual([]);
});

test("markup given on purpose is typeset, and a control character does not break the XML", async () => {
  const figure = errorChart({ xTitle: { markup: "S<sub>k</sub>\u0001" } });
  expect(select(await renderSvg(figure), ".xtitle tspan")[0].textContent).toBe("k");
});

test.each([
  ["column", 252, 8],
  ["page", 515.5, 8],
  ["slide", 960, 18],
])(
  "the %s preset is %d pt wide, with no text under %d pt, exponents included",
  async (preset, width, least) => {
    const figure = errorChart();
    figure.layout.annotations = [{ x: 50, y: -3, text: "small x<sup>2</sup>", font: { size: 6 } }];
    const svg = readFileSync(await exported(figure, "f.svg", { preset }), "utf8");
    const [root] = select(svg, "svg");
    expect(root.getAttribute("width")).toBe(`${width}pt`);
    const pointsPerPixel = width / Number(root.getAttribute("viewBox").split(" ")[2]);
    const sizes = [...svg.matchAll(/font-size: ?([\d.]+)(\w+|%)/g)];
    expect(new Set(sizes.map((size) => size[2]))).toEqual(new Set(["px"]));
    expect(Math.min(...sizes.map((size) => Number(size[1]))) * pointsPerPixel).toBeGreaterThanOrEqual(least);
  },
);

test("a PNG has the pixels that its dpi asks for, and says so", async () => {
  const png = readFileSync(await exported(errorChart(), "f.png", { preset: "column", dpi: 600 }));
  expect((await loadImage(png)).width).toBe(3.5 * 600);
  expect(png.readUInt32BE(png.indexOf("pHYs") + 4) * 0.0254).toBeCloseTo(600, 1);
});

test("a PDF is vector throughout, with embedded fonts and text as written", async (context) => {
  const tool = (name: string, ...args: string[]) => run(requireProgram(context, name), args);
  const path = await exported(awkwardChart(), "f.pdf", { preset: "column" });
  expect(tool("pdfinfo", path)).toMatch(/Pages: +1\n.*Page size: +252 x/s);
  const fonts = tool("pdffonts", path).trim().split("\n").slice(2);
  expect(fonts.length).toBeGreaterThan(0);
  for (const font of fonts) expect(font).toMatch(/Arimo.* yes yes yes/);
  expect(readFileSync(path, "latin1")).not.toMatch(/\/Subtype \/Image|\/SMask/);
  for (const text of awkward) expect(tool("pdftotext", path, "-")).toContain(text);
});

test("a PDF keeps the accents of symbols", async (context) => {
  const path = await exported(
    errorChart({ title: { tex: String.raw`$\bar{x}$ and $\hat\gamma$` } }),
    "f.pdf",
  );
  expect(run(requireProgram(context, "pdftotext"), ["-raw", path, "-"])).toMatch(
    /x\s*(ˉ|\u0304).*γ\s*(ˆ|\u0302)/su,
  );
});

test("a PDF warns of characters that its font lacks", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  await exported(errorChart({ title: "✓" }), "f.pdf");
  expect(warn).toHaveBeenCalledWith(expect.stringContaining("✓"));
  warn.mockRestore();
});

test("heat maps, filled contours, shapes and arrows reach the PNG and the PDF, clipped to their axes", async (context) => {
  const z = [0, 1].map(() => [0, 0, 1, 1]);
  const scale = (low: string, high: string) => ({
    z,
    showscale: false,
    colorscale: [
      [0, low],
      [1, high],
    ],
  });
  const figure = {
    data: [
      { type: "heatmap", ...scale("#ff0000", "#0000ff") },
      {
        type: "contour",
        xaxis: "x2",
        ...scale("#00ff00", "#000000"),
        contours: { start: 0.5, end: 0.5, size: 1 },
      },
      { x: [1, 9], y: [0.5, 0.5], mode: "lines", line: { width: 20, color: "#ffff00" } },
    ],
    layout: {
      width: 600,
      height: 200,
      showlegend: false,
      xaxis: { domain: [0, 0.3], range: [-0.5, 3.5] },
      xaxis2: { domain: [0.5, 0.8] },
      shapes: [
        { type: "rect", xref: "paper", yref: "paper", x0: 0.9, x1: 1, y0: 0, y1: 1, fillcolor: "#ff00ff" },
      ],
      annotations: [{ x: 1, y: 1, text: "here", ax: 20, ay: -10 }],
    },
  };
  const expected = [
    [0.1, 0.6, [255, 0, 0]],
    [0.3, 0.6, [0, 0, 255]],
    [0.3, 0.46, [255, 255, 0]],
    [0.42, 0.46, [255, 255, 255]],
    [0.55, 0.6, [0, 255, 0]],
    [0.76, 0.6, [0, 0, 0]],
    [0.93, 0.6, [255, 0, 255]],
  ];
  const check = async (path: string) => {
    const at = await pixelsOf(path);
    expect(expected.map(([x, y]) => [x, y, at(x, y)])).toEqual(expected);
  };
  await check(await exported(figure, "f.png", { dpi: 96 }));
  const pdf = await exported(figure, "f.pdf");
  run(requireProgram(context, "pdftoppm"), ["-png", "-singlefile", pdf, pdf]);
  await check(`${pdf}.png`);
});

test("pgfplots figures and booktabs tables fit a two-column paper, and the plot reads its CSV", async (context) => {
  const [pdflatex, pdftotext] = ["pdflatex", "pdftotext"].map((name) => requireProgram(context, name));
  const folder = temporaryFolder();
  await exportFigure(errorChart(), join(folder, "figures", "error.tex"));
  await exportFigure(awkwardChart(), join(folder, "awkward.tex"));
  await exportFigure({ data: [{ x: ["a&b", "c"], y: [1, 2] }] }, join(folder, "figures", "by hand.tex"));
  await exportTable(
    awkward.map((name) => ({ name, p: 2.8e-7 })),
    join(folder, "table.tex"),
  );
  const csv = join(folder, "figures", "by-20-hand.plot.csv");
  expect(readFileSync(csv, "utf8")).toBe("curve-x,curve-y\n0,1\n1,2\n");
  writeFileSync(csv, "curve-x,curve-y\n0,700\n1,900\n");
  const floats = ["figures/error", "awkward", "figures/by hand", "table"].map(
    (name) => `\\begin{figure}\\centering\\input{${name}}\\end{figure}`,
  );
  writeFileSync(
    join(folder, "paper.tex"),
    String.raw`\documentclass[journal]{IEEEtran}\usepackage[T1]{fontenc}\usepackage{booktabs,pgfplots}
      \pgfplotsset{compat=1.16}\begin{document}${floats.join("\n")}\end{document}`,
  );
  expect(run(pdflatex, ["-interaction=nonstopmode", "-halt-on-error", "paper"], folder)).not.toContain(
    "Overfull",
  );
  const text = run(pdftotext, ["paper.pdf", "-"], folder);
  for (const shown of [...awkward.slice(0, 4), "Modified B&S", "target", "800"])
    expect(text).toContain(shown);
  expect(readFileSync(join(folder, "figures", "error.plot.csv"), "utf8")).toContain(String(10 ** -15));
});

test.each([
  ["a missing pixel", [[[255, 0, 0], null]]],
  ["packed pixels", { dtype: "u1", shape: "1,1,3", bdata: "/wAA" }],
])("an image with %s is drawn", async (_, z) => {
  expect(await renderSvg({ data: [{ type: "image", z }] })).toContain("data:image/png");
});

const line = { data: [{ y: [1, 2] }] };

test.each([
  [line, "f.jpg", {}, /path must be .*\.svg/],
  [line, "f.png", { dpi: 0 }, /dpi must be/],
  [line, "f.png", { dpi: 2400, preset: "slide" }, /dpi must be low enough/],
  [line, "f.pdf", { preset: "colum" }, /did you mean "column"/],
  [line, "f.pdf", { width: 3 }, /unknown key "width"/],
  [[{ x: 1 }], "f.svg", {}, /figure must be a Plotly figure/],
  [{ data: [null] }, "f.svg", {}, /figure.data\[0\] must be a trace/],
  [{ ...line, layout: { width: 1e6 } }, "f.svg", {}, /layout.width must be/],
  [{ ...line, layout: { images: [{ source: "logo.png" }] } }, "f.pdf", {}, /data: URL/],
  [
    { data: [{ type: "image", z: { dtype: "u1", shape: "1,2", bdata: "AQI=" } }] },
    "f.png",
    {},
    /rows of pixels/,
  ],
  [{ data: [{ type: "surface", z: [[1]] }] }, "f.svg", {}, /as \.html/],
  [{ data: [{ type: "image", z: [[1, 2]] }] }, "f.png", {}, /z must be rows of pixels.*\(got \[\[1,2\]\]\)/],
  [{ data: [{ mode: "markers", y: new Float64Array(20_001) }] }, "f.svg", {}, /at most 20000/],
  [{ data: [{ type: "heatmap", z: [[1]] }] }, "f.tex", {}, /must be a line chart/],
])("a bad export is refused and writes nothing (%#)", async (figure, name, options, message) => {
  const folder = temporaryFolder();
  await expectRefusal(() => exportFigure(figure, join(folder, name), options), message);
  expect(readdirSync(folder)).toEqual([]);
});
