import {
  Activity,
  CalendarDays,
  ClipboardList,
  FileText,
  FlaskConical,
  IdCard,
  Lock,
  Pill,
  Receipt,
  ScanLine,
  Stethoscope,
  Syringe,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react';
import type { Tree } from '../trees/tree.js';

const ICONS = new Map([
  ['condition', Stethoscope],
  ['allergy', TriangleAlert],
  ['medication', Pill],
  ['immunization', Syringe],
  ['encounter', CalendarDays],
  ['care-plan', ClipboardList],
  ['results', Activity],
  ['lab-result', FlaskConical],
  ['imaging', ScanLine],
  ['administrative', Receipt],
  ['identity', IdCard],
  ['sensitive', Lock],
]);

/** A data type's own icon, or that of the nearest group that has one. */
export const iconOf = (tree: Tree, dataType: string): LucideIcon =>
  tree.lineage(dataType).flatMap((id) => ICONS.get(id) ?? [])[0] ?? FileText;
