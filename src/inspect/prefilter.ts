// Quick tests that turn most entries away before they are measured. Each may pass too much, but never too little.

type Prefilter = (text: string) => boolean;

/** Passes a text that holds these lower-case letters in a row, in any case and whatever punctuation parts them. */
export function holding(word: string): Prefilter {
  const pattern = new RegExp(word.split("").join("[^a-z0-9\\u00c0-\\uffff]*"), "i");
  return (text) => pattern.test(text);
}

/** Passes a text whose ending could be `typed` but for some slips: each costs it one of its letters at most. */
export function endingLike(typed: string, slips: number): Prefilter {
  const wanted = lastLetters(typed, typed.length);
  return (text) => {
    let missing = wanted & ~lastLetters(text, typed.length + slips);
    for (let spent = 0; spent < slips; spent++) missing &= missing - 1;
    return missing === 0;
  };
}

/** Which of a to z are among a text's last letters, one bit each. */
function lastLetters(text: string, amount: number): number {
  let bits = 0;
  for (let at = text.length - 1, left = amount; at >= 0 && left > 0; at--) {
    const letter = (text.charCodeAt(at) | 0x20) - 0x61;
    if (letter < 0 || letter > 25) continue;
    bits |= 1 << letter;
    left--;
  }
  return bits;
}
