import { useQuery } from '@tanstack/react-query';
import { call } from '../api/call.js';
import { LOOK } from '../api/queries.js';
import type { AnswerOf, Identifier } from '../api/types.js';

export interface Attended extends AnswerOf<'viewPatient'> {
  /** The number that names her in calls. */
  readonly patient: Identifier;
}

/** What a part of her page needs. */
export interface AtDesk {
  readonly her: Attended;
  /** Looks at her again, after a change. */
  readonly reload: () => Promise<unknown>;
}

/** By the id in the address, where no name or number may stand. Null once she is merged or erased. */
export const useLook = (id: string) =>
  useQuery({
    ...LOOK,
    queryKey: ['viewPatient', id],
    async queryFn(): Promise<Attended | null> {
      const { items } = await call('searchPatients', { body: { search: id } });
      const [patient] = items.find((one) => one.id === id)?.identifiers ?? [];
      return patient ? { ...(await call('viewPatient', { body: { patient } })), patient } : null;
    },
  });
