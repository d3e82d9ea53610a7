// What a processor states with a request.
import type { Command } from 'commander';
import type { BodyOf, PlacetClient } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { appointment } from '../output/cells.js';
import { required, single } from './options.js';

type Terms = Omit<BodyOf<'requestAccessByDataType'>, 'criteria'>;
export type Capacity = Partial<Pick<Terms, 'role' | 'institution'>>;
export type TermOptions = Partial<Terms> & Pick<Terms, 'purpose'>;

export const withCapacity = (command: Command) =>
  command
    .addOption(single('--role <leaf>', 'in which you ask; needed if you hold several'))
    .addOption(single('--institution <name>', 'where you hold it; needed if at several'));

export const withTerms = (command: Command) =>
  withCapacity(command)
    .addOption(required('--purpose <leaf>', 'such as treatment'))
    .addOption(single('--data-type <node>', 'default: any'))
    .addOption(single('--from <date>', 'default: now'))
    .addOption(single('--to <date>', 'default: for as long as consent lasts'));

/**
 * Fills in the role and institution, where only one of those that the caller holds can be meant.
 */
export async function completeTerms<Options extends Capacity>(
  client: PlacetClient,
  options: Options,
): Promise<Options & Required<Capacity>> {
  const { role, institution } = options;
  if (role !== undefined && institution !== undefined) return { ...options, role, institution };
  const { kind, roles } = await client.whoAmI();
  if (!roles)
    throw invalid('--token', `must be a processor's, and is of kind ${kind}`, 'forbidden');
  const [meant, ...others] = roles.filter(
    (held) =>
      held.role === (role ?? held.role) && held.institution === (institution ?? held.institution),
  );
  if (meant && others.length === 0) return { ...options, ...meant };
  const held = `you hold ${roles.map(appointment).join(', ') || 'no role'}`;
  throw meant
    ? invalid('--role and --institution', `say which you mean: ${held}`)
    : invalid(institution === undefined ? '--role' : '--institution', held, 'role-not-held');
}
