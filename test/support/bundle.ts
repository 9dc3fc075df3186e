import { build } from 'esbuild'

/** Bundles for a browser, where `anteroom/…` is the built package, by its exports. */
export async function bundle(contents) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: import.meta.dirname, loader: 'jsx' },
    bundle: true,
    minify: true,
    format: 'esm',
    jsx: 'automatic',
    metafile: true,
    write: false,
  })
  return {
    code: outputFiles[0].text,
    inputs: Object.keys(metafile.inputs).filter((name) => name !== '<stdin>'),
  }
}
