// The resources of a few small files, each with its place and its Bundle.
import { PlacetError } from '../../errors.js';
import { parseFhirFile } from '../../input/resources/file.js';
import { field, textField, valuesAt } from '../resources/json.js';
import {
  isResource,
  normaliseReference,
  recordName,
  type Resource,
} from '../resources/resource.js';
import type { Finding } from './options.js';

export interface File {
  readonly name: string;
  readonly bytes: Buffer;
}

export interface Placed {
  readonly path: string;
  readonly resource: Resource;
  readonly fullUrl?: string;
  /** Tells the Bundles apart. Empty outside any. */
  readonly bundle: string;
  /** The entries of its Bundle. */
  readonly beside?: readonly unknown[];
}

export const isConsent = ({ resource }: Placed) => resource.resourceType === 'Consent';

const noConsent = (path: string) => ({ path, message: 'it holds no Consent resource' });

export function resourcesIn(files: readonly File[]) {
  const problems: Finding[] = [];
  /** A file of Patients may say whom the Consents of another are about. */
  const ofPatients: Finding[] = [];
  const resources = files.flatMap(({ name, bytes }, index) => {
    const prefix = files.length > 1 ? `${name}: ` : '';
    try {
      const placed = parseFhirFile(bytes).flatMap((value, line, all) =>
        placedIn(value, all.length > 1 ? `${prefix}[${line}]` : prefix, index),
      );
      const hasPatients = placed.some(({ resource }) => resource.resourceType === 'Patient');
      if (!placed.some(isConsent)) (hasPatients ? ofPatients : problems).push(noConsent(name));
      return placed;
    } catch (error) {
      if (!(error instanceof PlacetError)) throw error;
      problems.push({ path: name, message: error.message });
      return [];
    }
  });
  return {
    resources,
    problems: resources.some(isConsent) ? problems : [...problems, ...ofPatients],
  };
}

function placedIn(
  value: unknown,
  path: string,
  file: number,
  within: Omit<Placed, 'path' | 'resource'> = { bundle: '' },
): Placed[] {
  if (!isResource(value)) throw new PlacetError('invalid-input', `${path || 'it'} is no resource`);
  const own = path.endsWith('.resource') ? path : path + value.resourceType;
  if (value.resourceType !== 'Bundle') return [{ ...within, path: own, resource: value }];
  const beside = valuesAt(value, 'entry');
  return beside.flatMap((entry, index) => {
    const fullUrl = textField(entry, 'fullUrl');
    return placedIn(field(entry, 'resource'), `${own}.entry[${index}].resource`, file, {
      fullUrl: fullUrl && normaliseReference(fullUrl),
      bundle: `${file} ${own}`,
      beside,
    });
  });
}

/** A contained resource, or one in the same Bundle. */
export function resolve({ resource, beside = [] }: Placed, reference = ''): unknown {
  const wanted = normaliseReference(reference);
  const isWanted = (entry: unknown) => {
    const held = field(entry, 'resource');
    return (
      textField(entry, 'fullUrl') === wanted || (isResource(held) && recordName(held) === wanted)
    );
  };
  const [first, second] = wanted.startsWith('#')
    ? valuesAt(resource, 'contained').filter((one) => `#${textField(one, 'id') ?? ''}` === wanted)
    : beside.filter(isWanted).map((entry) => field(entry, 'resource'));
  return second === undefined ? first : undefined;
}
