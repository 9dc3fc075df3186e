import type { Caller } from '../core/caller.js'
import { requirePermission } from '../identity/authorization.js'
import { can } from '../identity/roles/checks.js'
import type { SearchStatus } from '../search/meaning/indexer.js'
import type { Editor } from './editor.js'

/** Hands the editor to a caller who may use it. */
export type EditorController = (caller: Caller) => Editor

export function createEditorController(editor: Editor): EditorController {
  return ({ viewer }) => {
    requirePermission(viewer, 'documents:write')
    return editor
  }
}

/** The status counts hidden passages too, and names folders. */
export function guardSearchStatus(status: () => SearchStatus): (caller: Caller) => SearchStatus {
  return ({ viewer }) => {
    if (!can(viewer, 'system:manage')) requirePermission(viewer, 'documents:write')
    return status()
  }
}
