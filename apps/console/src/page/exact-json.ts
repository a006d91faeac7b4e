const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** Parses JSON. An integer too large for a double becomes a string, which Weir accepts wherever it takes a number. */
export function parseExactly(text: string): unknown {
  const quoted = text.replace(STRING_OR_NUMBER, (token) =>
    /^\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  );
  return JSON.parse(quoted);
}
