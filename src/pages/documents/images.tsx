import type { Child } from 'hono/jsx'
import type { Image, StoredDocument } from '../../documents/document.js'
import { hasImage, imagesOf, isRemote } from '../../documents/images.js'
import { documentPath } from '../paths.js'

/** A picture on another site is only linked, since loading it would tell that site who reads this. */
export function imageDrawer(document: StoredDocument): (image: Image) => Child {
  const numbers = new Map(imagesOf(document.blocks).map((image, at) => [image, at + 1]))
  // By the time that its reader has scrolled to a gated one, their access token may have expired.
  const loading = document.visibility === 'public' ? 'lazy' : undefined
  return (image) => {
    const { src, alt } = image
    if (hasImage(document, image))
      return (
        <img
          src={`${documentPath(document.id)}/images/${numbers.get(image) ?? 0}`}
          alt={alt}
          loading={loading}
        />
      )
    const label = alt ? `Picture: ${alt}` : 'Picture'
    if (isRemote(src))
      return (
        <a class="no-image" href={src}>
          {label}
        </a>
      )
    return alt && <span class="no-image">A picture is not shown here: {alt}</span>
  }
}
