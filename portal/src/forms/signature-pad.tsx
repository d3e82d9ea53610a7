import { useRef, type PointerEvent } from 'react';
import { PAD } from '../../../src/print/document.js';

type Point = [x: number, y: number];
export type Strokes = Point[][];

/** The node takes no more. */
const MOST_POINTS = 10_000;
const VIEW = `0 0 ${PAD.width} ${PAD.height}`;

const pathOf = (strokes: Strokes) =>
  strokes.map((points) => `M${points.map((point) => point.join(' ')).join('L')}h0`).join('');

export function Drawing({ strokes, label }: { strokes: Strokes; label: string }) {
  return (
    <svg className="drawing" role="img" aria-label={label} viewBox={VIEW}>
      <path d={pathOf(strokes)} />
    </svg>
  );
}

function pointOf({ currentTarget, clientX, clientY }: PointerEvent): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  const within = (share: number, size: number) =>
    Math.round(Math.min(Math.max(share, 0), 1) * size * 10) / 10;
  return [
    within((clientX - left) / width, PAD.width),
    within((clientY - top) / height, PAD.height),
  ];
}

interface Props {
  readonly label: string;
  readonly strokes: Strokes;
  readonly onChange: (change: (before: Strokes) => Strokes) => void;
}

/** Follows one finger, pen or mouse at a time, so that a resting hand draws no line to it. */
export function SignaturePad({ label, strokes, onChange }: Props) {
  const drawing = useRef<number>(undefined);
  const add = (point: Point, isNew: boolean) =>
    onChange((before) => {
      if (before.flat().length >= MOST_POINTS) return before;
      return isNew
        ? [...before, [point]]
        : [...before.slice(0, -1), [...(before.at(-1) ?? []), point]];
    });
  return (
    <div
      className="pad"
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        drawing.current = event.pointerId;
        event.currentTarget.setPointerCapture(event.pointerId);
        add(pointOf(event), true);
      }}
      onPointerMove={(event) => {
        if (drawing.current === event.pointerId) add(pointOf(event), false);
      }}
      onLostPointerCapture={({ pointerId }) => {
        if (drawing.current === pointerId) drawing.current = undefined;
      }}
    >
      <Drawing {...{ strokes, label }} />
    </div>
  );
}
