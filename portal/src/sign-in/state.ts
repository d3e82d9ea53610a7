import { useMutation, useQuery } from '@tanstack/react-query';
import { call } from '../api/call.js';
import { setCsrfToken } from '../api/transport.js';

/** Who is signed in, and how one can. It changes only with a new load of the page. */
export function useSignIn() {
  return useQuery({
    queryKey: ['getSignIn'],
    staleTime: 'static',
    async queryFn() {
      const signIn = await call('getSignIn');
      setCsrfToken(signIn.current?.csrfToken);
      return signIn;
    },
  });
}

/**
 * A way in. It loads the portal afresh, so that nothing of an earlier sign-in stays in memory, and
 * counts as under way until the page has gone.
 *
 * @param enter may give an identity provider's address, to go there first
 */
export function useEntrance<Argument = void>(enter: (argument: Argument) => Promise<object>) {
  const { mutate, error, isPending, isSuccess, variables } = useMutation({
    mutationFn: (argument: Argument) => enter(argument),
    onSuccess: (answer) => location.replace('url' in answer ? String(answer.url) : '/'),
  });
  return { mutate, error, variables, isPending: isPending || isSuccess };
}
