import type { Query } from '../database/connection.js'
import type { SettingName } from './editable.js'

export interface SealedSetting {
  name: SettingName
  sealedValue: string
}

/** What a command sends to the server that has the embedded database open, to be given the rows. */
export const SEALED_SETTINGS = 'sealed-settings'

export function readSealedSettings(query: Query): Promise<SealedSetting[]> {
  return query<SealedSetting>('SELECT name, "sealedValue" FROM settings')
}
