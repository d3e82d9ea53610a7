// What is to be printed, as plain data.

export type Point = readonly [x: number, y: number];

/** A signature is drawn within this. */
export const PAD = { width: 600, height: 200 };

export type Style = 'title' | 'heading' | 'strong' | 'text' | 'small';

export type Block =
  | { readonly kind: Style; readonly text: string; readonly indent?: number }
  | { readonly kind: 'fact'; readonly name: string; readonly text: string }
  /** A box to tick, with lines under it. */
  | {
      readonly kind: 'box';
      readonly text: string;
      readonly isTicked?: boolean;
      readonly notes: readonly string[];
    }
  /** Lines to write on, side by side. */
  | { readonly kind: 'blanks'; readonly names: readonly string[] }
  | { readonly kind: 'drawing'; readonly strokes: readonly (readonly Point[])[] };

export interface Frame {
  readonly title: string;
  readonly language: string;
  /** At the foot of each page. */
  readonly footer: string;
  /** With `{0}` for its number and `{1}` for the last. */
  readonly pageNumber: string;
  /** For a QR code at the foot of each page, since the pages of a scan get mixed up. */
  readonly code?: string;
}
