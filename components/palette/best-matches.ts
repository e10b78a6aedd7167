/** Case, accents and punctuation do not count, so "cafe 2" finds "Café-2". */
function plain(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** Items whose texts hold every typed word: an equal name first, then names that begin so. The name is the first text. */
export function bestMatches<Item>(
  items: readonly Item[],
  typed: string,
  textsOf: (item: Item) => readonly [name: string, ...more: (string | undefined)[]],
): Item[] {
  const wanted = plain(typed);
  // A name may be all punctuation.
  if (wanted === '') return items.filter((item) => textsOf(item)[0].includes(typed.trim()));
  const words = wanted.split(' ');
  return items
    .flatMap((item) => {
      const texts = textsOf(item);
      const [name, all] = [plain(texts[0]), plain(texts.join(' '))];
      if (!words.every((word) => all.includes(word))) return [];
      return [{ item, rank: name === wanted ? 0 : name.startsWith(wanted) ? 1 : 2 }];
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
