import { createContext, use } from 'react';
import type { Me } from '../api/types.js';
import type { Vocabulary } from '../trees/vocabulary.js';

export const AccountContext = createContext<{ me: Me; vocabulary: Vocabulary } | null>(null);

function useAccount() {
  const account = use(AccountContext);
  if (!account) throw new Error('Nobody is signed in');
  return account;
}

export const useMe = () => useAccount().me;

export const useVocabulary = () => useAccount().vocabulary;
