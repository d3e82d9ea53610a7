import { call } from '../api/call.js';
import type { BodyOf, ParamsOf } from '../api/types.js';
import { base64Of, objectIn } from '../ui/read-file.js';

export type Kind = ParamsOf<'importTable'>['kind'] | 'fhir';

/** What settles the things that a file leaves open, as the fields have it. */
export const NO_SETTINGS = {
  ...{ system: '', tree: '', sheet: '', encoding: '', dateOrder: '', ignoreColumns: '' },
  ...{ source: '', root: '', base: '', until: '', date: '', narrow: '' },
};
export type Settings = typeof NO_SETTINGS;

export interface Upload {
  readonly kind: Kind;
  readonly files: readonly File[];
  readonly settings: Settings;
  readonly mapping: readonly File[];
}

/** Those that are filled in. Whether each is right is for the node to say. */
function given(settings: Settings, ...names: (keyof Settings)[]): object {
  return Object.fromEntries(names.map((name) => [name, settings[name].trim() || undefined]));
}

export async function send({ kind, files, settings, mapping: [mapping] }: Upload, dryRun: boolean) {
  const read = await Promise.all(
    files.map(async (file) => ({ name: file.name, content: await base64Of(file) })),
  );
  if (kind === 'fhir') {
    const body: BodyOf<'importConsents'> = {
      ...given(settings, 'source', 'root', 'base', 'until', 'date'),
      narrow: settings.narrow !== '',
      mapping: mapping && (await objectIn(mapping)),
      files: read,
      dryRun,
    };
    return call('importConsents', { body });
  }
  const body: BodyOf<'importTable'> = {
    ...given(settings, 'system', 'tree', 'sheet', 'encoding', 'dateOrder', 'until'),
    ignoreColumns: settings.ignoreColumns
      .split('\n')
      .map((one) => one.trim())
      .filter(Boolean),
    content: read[0]?.content ?? '',
    dryRun,
  };
  return call('importTable', { params: { kind }, body });
}
