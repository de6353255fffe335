// @ts-check
// Draws each formula of the manual into resources/formulas, and removes the pictures of formulas that
// are gone. Run it as `./dev formulas`. The pictures are committed, so no build needs MathJax.
// ui/help/formulas.cc finds formulas and names their pictures by the same rules.
"use strict";

const crypto = require("crypto");
const fs = require("fs");
const path = require("path");
const { liteAdaptor } = require("mathjax-full/js/adaptors/liteAdaptor.js");
const { RegisterHTMLHandler } = require("mathjax-full/js/handlers/html.js");
const { TeX } = require("mathjax-full/js/input/tex.js");
const { mathjax } = require("mathjax-full/js/mathjax.js");
const { SVG } = require("mathjax-full/js/output/svg.js");
require("mathjax-full/js/input/tex/ams/AmsConfiguration.js");

const ROOT = path.dirname(__dirname);
const PICTURES = path.join(ROOT, "resources", "formulas");
// A math block, any other code, or mathematics within a line.
const FORMULA = /```math\n([^`]*)```|```[^]*?```|`[^`\n]*`|\$([^\s$`](?:[^$`\n]*[^\s$`])?)\$(?!\d)/g;
const WIDEST_EMS = 42; // what the help's page holds without shrinking it

/** @typedef {{page: string, tex: string, displayed: boolean}} Formula */

/** @param {string} folder @returns {Formula[]} */
function formulasIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const page = path.join(folder, entry.name);
    if (entry.isDirectory()) return formulasIn(page);
    if (!page.endsWith(".md")) return [];
    return [...fs.readFileSync(page, "utf8").matchAll(FORMULA)]
      .filter(([, block, inline]) => block || inline)
      .map(([, block, inline]) => ({ page, tex: block || inline, displayed: Boolean(block) }));
  });
}

/** @param {Formula} formula @returns {string} */
function pictureName({ tex, displayed }) {
  const key = (displayed ? "$$" : "$") + tex.trim().replace(/\s+/g, " ");
  return crypto.createHash("sha1").update(key).digest("hex").slice(0, 12) + ".svg";
}

/**
 * MathJax draws the middle of a tall or wide sign half as long again as it should be, and clips it
 * with an inner <svg>. Qt has no clipping, so it is scaled to fit instead.
 * @param {string} body @returns {string}
 */
function withoutClipping(body) {
  const inner = /<svg width="([^"]+)" height="[^"]+" ([^>]*)viewBox="([^"]+)">(.*?)<\/svg>/g;
  return body.replace(inner, (_, width, place, box, content) => {
    const [x, y] = ["x", "y"].map((axis) => Number(place.match(`${axis}="([^"]+)"`)[1]));
    const [left, top] = box.split(" ").map(Number);
    const fit = left === 0 ? `${x},${y}) scale(1,0.667` : `${x},${y - top}) scale(0.667,1`;
    return `<g transform="translate(${fit})">${content}</g>`;
  });
}

const adaptor = liteAdaptor();
RegisterHTMLHandler(adaptor);

/** In thousandths of an em, with the baseline at y = 0. @param {Formula} formula @returns {string} */
function draw({ tex, displayed }) {
  const formatError = (/** @type {unknown} */ _, /** @type {Error} */ error) => {
    throw error;
  };
  const typesetter = mathjax.document("", {
    InputJax: new TeX({ packages: ["base", "ams"], formatError }),
    OutputJax: new SVG({ fontCache: "local" }),
  });
  const svg = adaptor.firstChild(typesetter.convert(tex, { display: displayed }));
  const box = adaptor.getAttribute(svg, "viewBox");
  const body = withoutClipping(adaptor.innerHTML(svg))
    .replace(/ data-[\w-]+="[^"]*"/g, "")
    .replace(/MJX-\d+-TEX-/g, "");
  const lacking = body.match(/<text[^>]*>([^<]*)/);
  if (lacking) throw new Error(`TeX's fonts have no “${lacking[1]}”. Write it as a command.`);
  if (!box || box.split(" ")[2] > 1000 * WIDEST_EMS) throw new Error("It is too wide. Break it.");
  const namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  return `<svg ${namespaces} viewBox="${box}">${body}</svg>\n`;
}

fs.mkdirSync(PICTURES, { recursive: true });
const unused = new Set(fs.readdirSync(PICTURES));
for (const formula of formulasIn(path.join(ROOT, "docs"))) {
  const name = pictureName(formula);
  unused.delete(name);
  try {
    fs.writeFileSync(path.join(PICTURES, name), draw(formula));
  } catch (error) {
    console.error(`${path.relative(ROOT, formula.page)}: ${error.message}\n${formula.tex}`);
    process.exitCode = 1;
  }
}
for (const name of unused) fs.rmSync(path.join(PICTURES, name));
