/** @file A table that can be sorted by any column, and that adds its rows in batches. */

import { add, addButton } from "./dom.js";
import { formatInteger } from "./format.js";

const ROWS_PER_BATCH = 150;

/**
 * A column. Each row stands for an item, which is the number of a node or of a community.
 * @typedef {object} Column
 * @property {string} name
 * @property {(item: number) => ?(string | number)} value
 * @property {(item: number) => ?(string | number)} [sortKey] What to sort by, if not by the value.
 * @property {(value: number) => string} [formatNumber] Marks a numeric column, and formats its values.
 * @property {(cell: HTMLElement, item: number) => void} [drawCell] Fills a cell, if it is more than the value as text.
 */

/**
 * @typedef {object} Contents
 * @property {Column[]} columns
 * @property {number[]} items
 * @property {(item: number) => void} onChoose It is called when a row is clicked.
 * @property {?number} [highlighted] The item whose row is marked.
 */

export class Table {
  #head;
  #body;
  #contents;
  // The column is remembered by name, so that the order stays when the contents change.
  #sortedBy = null;
  #ascending = true;

  /** @param {HTMLElement} parent */
  constructor(parent) {
    const table = add(add(parent, "div", { class: "scroll" }), "table");
    this.#head = add(table, "thead");
    this.#body = add(table, "tbody");
  }

  /** @param {Contents} contents */
  draw(contents) {
    this.#contents = contents;
    this.#drawHead();
    this.#body.replaceChildren();
    this.#addRows(this.#orderedItems(), 0);
  }

  /** @param {number} row */
  focusRow(row) {
    this.#body.rows[row].querySelector("button").focus({ preventScroll: row === 0 });
  }

  #sortColumn() {
    return this.#contents.columns.find((column) => column.name === this.#sortedBy);
  }

  #drawHead() {
    this.#head.replaceChildren();
    const row = add(this.#head, "tr");
    for (const column of this.#contents.columns) {
      const cell = add(row, "th", cellAttributes(column));
      if (column === this.#sortColumn()) {
        cell.setAttribute("aria-sort", this.#ascending ? "ascending" : "descending");
      }
      addButton(cell, column.name, () => this.#sortBy(column));
    }
  }

  /** The first click sorts text upwards and numbers downwards. A further click reverses the order. */
  #sortBy(column) {
    this.#ascending = column === this.#sortColumn() ? !this.#ascending : !column.formatNumber;
    this.#sortedBy = column.name;
    this.draw(this.#contents);
    this.#head.querySelector("th[aria-sort] button").focus();
  }

  /** Sorts the items. A highlighted item that would not be in the first batch is moved to the top. */
  #orderedItems() {
    const { items, highlighted } = this.#contents;
    const column = this.#sortColumn();
    const ordered = column ? sortItems(items, column.sortKey ?? column.value, this.#ascending) : items;
    if (ordered.indexOf(highlighted) >= ROWS_PER_BATCH) {
      return [highlighted, ...ordered.filter((item) => item !== highlighted)];
    }
    return ordered;
  }

  /** Adds a batch of rows and, if items remain, a button that adds the next batch. */
  #addRows(items, start) {
    const end = start + ROWS_PER_BATCH;
    for (const item of items.slice(start, end)) {
      this.#addRow(item);
    }
    if (items.length <= end) {
      return;
    }
    const lastRow = add(this.#body, "tr");
    const cell = add(lastRow, "td", { colspan: this.#contents.columns.length });
    add(cell, "button", { type: "button" }, `Show more (${formatInteger(items.length - end)} remaining)`);
    lastRow.addEventListener("click", () => {
      lastRow.remove();
      this.#addRows(items, end);
      this.focusRow(end);
    });
  }

  #addRow(item) {
    const { columns, onChoose, highlighted } = this.#contents;
    const row = add(this.#body, "tr", item === highlighted ? { class: "chosen" } : {});
    for (const column of columns) {
      fillCell(add(row, "td", cellAttributes(column)), column, item);
    }
    row.addEventListener("click", () => onChoose(item));
  }
}

function cellAttributes(column) {
  return column.formatNumber ? { class: "number" } : {};
}

function fillCell(cell, column, item) {
  if (column.drawCell) {
    column.drawCell(cell, item);
    return;
  }
  const value = column.value(item);
  if (!isMissing(value)) {
    cell.textContent = column.formatNumber ? column.formatNumber(value) : value;
  }
}

function isMissing(value) {
  return value === null || value === undefined;
}

/** Sorts a copy of the items. Those without a key come last in either direction. */
function sortItems(items, keyOf, ascending) {
  const direction = ascending ? 1 : -1;
  const rows = items.map((item) => ({ item, key: keyOf(item) }));
  const present = rows.filter((row) => !isMissing(row.key));
  const missing = rows.filter((row) => isMissing(row.key));
  present.sort((first, second) => direction * compare(first.key, second.key));
  return [...present, ...missing].map((row) => row.item);
}

function compare(first, second) {
  if (first < second) {
    return -1;
  }
  return first > second ? 1 : 0;
}
