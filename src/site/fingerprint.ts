// Recognises a text by its phrases, which are its runs of three words. A fingerprint is a sample of them (a bottom-k
// MinHash sketch). Published files hold fingerprints, so how words are split and hashed can never change.

export interface Fingerprint {
  /** How many different phrases the text has. */
  readonly size: number;
  /** The smallest of their hashes, in ascending order. Since hashes are as good as random, they are a fair sample. */
  readonly sample: readonly number[];
}

/** The hashes of all the different phrases of a text, in ascending order. */
export type Phrases = Uint32Array;

/** Chosen by eye. It tells a share to the nearest twentieth, in 80 characters of a snapshot. */
const SAMPLE_SIZE = 20;

/** Chinese, Japanese and Thai put no space between words, so each of their characters counts as one. */
const UNSPACED = "\\u0e00-\\u0e7f\\u3040-\\u30ff\\u3400-\\u9fff";
const WORD = new RegExp(`[${UNSPACED}]|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+`, "gu");
const ASCII_WORD = /[a-z\d]+/g;
const NON_ASCII_LETTER = /[^\0-\xa9\u2000-\u206f]/;

/** In lower case, and without punctuation, so that smart quotes and title case change nothing. */
export function wordsOf(text: string): string[] {
  // The plain pattern finds the same words several times faster.
  return text.toLowerCase().match(NON_ASCII_LETTER.test(text) ? WORD : ASCII_WORD) ?? [];
}

/** A text of one or two words is a single phrase. */
export function phrasesOf(text: string): Phrases {
  const words = wordsOf(text).map(hashOf);
  const hashes = new Uint32Array(Math.max(words.length - 2, Math.min(words.length, 1)));
  for (let at = 0; at < hashes.length; at++) {
    const phrase = mix(mix(mix(words[at] ?? 0) ^ (words[at + 1] ?? 0)) ^ (words[at + 2] ?? 0));
    // 24 bits are four characters of base64.
    hashes[at] = phrase >>> 8;
  }
  return hashes.sort().filter((hash, at) => at === 0 || hash !== hashes[at - 1]);
}

export function fingerprintOf(phrases: Phrases): Fingerprint {
  return { size: phrases.length, sample: [...phrases.subarray(0, SAMPLE_SIZE)] };
}

/** About what share of the fingerprinted text the other holds, from 0 to 1. */
export function shareIn({ sample }: Fingerprint, phrases: Phrases): number {
  return sample.filter((hash) => holds(phrases, hash)).length / (sample.length || 1);
}

/** About what share of all their phrases two texts have in common (the Jaccard index), from 0 to 1. */
export function likenessOf(fingerprint: Fingerprint, phrases: Phrases): number {
  const shared = Math.min(shareIn(fingerprint, phrases) * fingerprint.size, phrases.length);
  return shared / (fingerprint.size + phrases.length - shared || 1);
}

function holds(phrases: Phrases, hash: number): boolean {
  let [low, high] = [0, phrases.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((phrases[middle] as number) < hash) low = middle + 1;
    else high = middle;
  }
  return phrases[low] === hash;
}

/** FNV-1a, over UTF-16 code units. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** MurmurHash3's finaliser, after which each bit depends on every bit before. */
function mix(hash: number): number {
  const once = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
