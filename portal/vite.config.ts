import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import locales from '@react-aria/optimize-locales-plugin';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

const outDir = join(import.meta.dirname, '../dist/portal');

/** The node serves these as they are, so that it compresses nothing while people wait. */
const precompress: Plugin = {
  name: 'precompress',
  writeBundle() {
    for (const name of readdirSync(outDir, { recursive: true, encoding: 'utf8' })) {
      if (!/\.(js|css|html|svg)$/.test(name)) continue;
      const path = join(outDir, name);
      const bytes = readFileSync(path);
      writeFileSync(`${path}.gz`, gzipSync(bytes, { level: 9 }));
      writeFileSync(`${path}.br`, brotliCompressSync(bytes));
    }
  },
};

export default defineConfig({
  root: import.meta.dirname,
  plugins: [{ ...locales.vite({ locales: ['en', 'nl'] }), enforce: 'pre' }, react(), precompress],
  // The content security policy takes no font from a data: URL.
  build: { outDir, emptyOutDir: true, assetsInlineLimit: 0, cssCodeSplit: false },
});
