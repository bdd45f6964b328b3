// The site's API reference, which TypeDoc makes from the doc comments.
import { join } from 'node:path';
import { normalizePath, type Plugin } from 'vite';

/** `entryPoints` has the source of each, by the name that a user imports. */
async function writeReference(entryPoints: Record<string, string>, tsconfig: string, folder: string): Promise<void> {
  // It takes a second to load, which every other use of Vite is spared.
  const { Application } = await import('typedoc');
  const sources = Object.values(entryPoints).map(normalizePath);
  const app = await Application.bootstrap({
    name: 'Sightline API',
    entryPoints: sources,
    tsconfig,
    readme: 'none',
    sortEntryPoints: false,
    excludeInternal: true,
    excludeExternals: true,
    disableSources: true,
    skipErrorChecking: true,
    logLevel: 'Error',
  });
  const project = await app.convert();
  if (!project) throw new Error('TypeDoc could not read the entry points');
  for (const [k, name] of Object.keys(entryPoints).entries()) (project.children ?? [])[k].name = name;
  await app.generateDocs(project, folder);
}

/** Puts the reference at `reference/`: in a built site, and on the development server once it is asked for. */
export function addReference(entryPoints: Record<string, string>, tsconfig: string): Plugin {
  return {
    name: 'sightline:reference',
    writeBundle: ({ dir = '' }) => writeReference(entryPoints, tsconfig, join(dir, 'reference')),
    configureServer({ middlewares, config }) {
      const folder = join(config.cacheDir, 'reference');
      let written: Promise<void> | undefined;
      middlewares.use('/reference/', (_request, response, next) => {
        written ??= writeReference(entryPoints, tsconfig, folder);
        const location = encodeURI(`/@fs/${normalizePath(folder).replace(/^\//, '')}/index.html`);
        written.then(() => response.writeHead(302, { location }).end(), next);
      });
    },
  };
}
