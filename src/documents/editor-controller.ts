import type { Caller } from '../core/caller.js'
import { requirePermission } from '../identity/authorization.js'
import type { Editor } from './editor.js'

/** Hands the editor to a caller who may use it. */
export type EditorController = (caller: Caller) => Editor

export function createEditorController(editor: Editor): EditorController {
  return ({ viewer }) => {
    requirePermission(viewer, 'documents:write')
    return editor
  }
}
