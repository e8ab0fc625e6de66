/** Fails when `text` no longer has what a case is built by replacing. */
export function replaced(text: string, from: string | RegExp, to: string): string {
  const isThere = typeof from === "string" ? text.includes(from) : text.search(from) >= 0;
  if (!isThere) throw new Error(`no ${from} to replace`);
  // eslint-disable-next-line no-restricted-properties -- checked above
  return text.replace(from, to);
}
