import type { Caller } from '../core/caller.js'
import { requirePermission } from '../identity/desk/rules.js'
import type { Editor } from './editor.js'

/** Hands the editor to a caller who may use it. */
export type DocumentsDesk = (caller: Caller) => Editor

export function createDocumentsDesk(editor: Editor): DocumentsDesk {
  return ({ viewer }) => {
    requirePermission(viewer, 'documents:write')
    return editor
  }
}
