import { useEffect, useEffectEvent } from 'react';
import { urlOf } from '../api/call.js';
import { leave } from '../api/leave.js';
import { refreshUnasked } from '../api/queries.js';
import type { Entry } from '../api/types.js';

/** An import or a cohort brings many messages at once. They share one refresh. */
const GATHER_MS = 300;
const RETRY_MS = 15_000;

/**
 * Listens for what others do, and keeps the screen up to date with it.
 *
 * @param hasStream false for a clerk, whose portal asks now and then, and so learns of its end too
 */
export function useLiveMessages(hasStream: boolean, onMessage: (message: Entry) => void): void {
  const receive = useEffectEvent(onMessage);
  useEffect(() => {
    if (!hasStream) {
      const polling = setInterval(() => void refreshUnasked(), RETRY_MS);
      return () => clearInterval(polling);
    }
    let stream: EventSource;
    let gathering: number | undefined;
    let retrying: number | undefined;

    function refreshSoon() {
      gathering ??= window.setTimeout(() => {
        gathering = undefined;
        void refreshUnasked();
      }, GATHER_MS);
    }

    function open() {
      stream = new EventSource(urlOf('streamMessages', { query: { news: 'true' } }));
      // The screen was loaded before the stream began, and something may have come between.
      stream.addEventListener('ready', refreshSoon);
      stream.addEventListener('signed-out', leave);
      stream.onmessage = ({ data }: MessageEvent<string>) => {
        receive(JSON.parse(data) as Entry);
        refreshSoon();
      };
      // The browser reconnects by itself, unless it was refused. The refresh then finds out why.
      stream.onerror = () => {
        if (stream.readyState !== EventSource.CLOSED) return;
        refreshSoon();
        retrying = window.setTimeout(open, RETRY_MS);
      };
    }

    open();
    return () => {
      stream.close();
      clearTimeout(gathering);
      clearTimeout(retrying);
    };
  }, [hasStream]);
}
