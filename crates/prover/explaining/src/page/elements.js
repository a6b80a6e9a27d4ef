// The page's data, and what builds elements from it. Every string becomes text, never markup.
"use strict";
/* exported byId, make, prose, data, isGame, hasFormula */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} name a tag, and its classes after full stops
 * @param {(string | Node)[]} content
 * @returns {HTMLElement}
 */
function make(name, ...content) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...content);
  return element;
}

/**
 * Sets what stands in backquotes as code.
 * @param {string} text
 * @returns {(string | Node)[]}
 */
function prose(text) {
  if (!data.quoting) return [text];
  return text.split(/(`[^`]*`)/).map((piece, i) => (i % 2 ? make("code", piece.slice(1, -1)) : piece));
}

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const isGame = data.kind === "game";
const hasFormula = data.formula !== null;
