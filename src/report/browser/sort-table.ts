type Key = number | string;

function keyOf(cell: HTMLTableCellElement): Key {
  const text = cell.dataset.value ?? cell.textContent ?? "";
  return text === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

function compare(a: Key, b: Key): number {
  if (typeof a === "number" && typeof b === "number") return a === b ? 0 : a - b;
  return String(a).localeCompare(String(b), undefined, { numeric: true });
}

function sortBy(table: HTMLTableElement, header: HTMLTableCellElement): void {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of table.querySelectorAll("[aria-sort]")) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const [body] = table.tBodies;
  const keyed = [...body.rows].map((row) => ({ row, key: keyOf(row.cells[header.cellIndex]) }));
  // Empty cells go last either way.
  keyed.sort((a, b) => Number(a.key === "") - Number(b.key === "") || sign * compare(a.key, b.key));
  body.append(...keyed.map(({ row }) => row));
}

export function enableSorting(table: HTMLTableElement): void {
  for (const header of table.querySelectorAll<HTMLTableCellElement>("thead th")) {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    button.addEventListener("click", () => sortBy(table, header));
    header.append(button);
  }
}
