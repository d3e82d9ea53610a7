import { createContext, use } from 'react';
import type { Me } from '../api/types.js';
import type { Powers } from '../people/powers.js';
import type { Vocabulary } from '../trees/vocabulary.js';

interface Account {
  readonly me: Me;
  readonly vocabulary: Vocabulary;
  readonly powers: Powers;
}

export const AccountContext = createContext<Account | null>(null);

function useAccount() {
  const account = use(AccountContext);
  if (!account) throw new Error('Nobody is signed in');
  return account;
}

export const useMe = () => useAccount().me;

export const useVocabulary = () => useAccount().vocabulary;

export const usePowers = () => useAccount().powers;
