import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { watchPresence } from './api/presence.js';
import { queryClient } from './api/queries.js';
import { LanguageProvider, loadSpeech } from './i18n/language.js';
import { App } from './shell/app.js';
import './styles/index.css';

watchPresence();
// A page that the Back button brings out of the browser's memory may belong to an ended sign-in.
addEventListener('pageshow', ({ persisted }) => {
  if (persisted) location.reload();
});

void loadSpeech().then((speech) => {
  createRoot(document.getElementById('root') ?? document.body).render(
    <StrictMode>
      <LanguageProvider first={speech}>
        <QueryClientProvider client={queryClient}>
          <BrowserRouter>
            <App />
          </BrowserRouter>
        </QueryClientProvider>
      </LanguageProvider>
    </StrictMode>,
  );
});
