/** "A, B and 3 more". `rest` says what those left out are, where a bare number could be taken for officers. */
export function listed(items: readonly string[], most = 4, rest = "more"): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} ${rest}`] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}
