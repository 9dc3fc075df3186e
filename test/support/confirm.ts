/** Presses a button that asks first, and then its answer. */
export async function confirm(site, button, yes) {
  await site.page.locator('summary').getByText(button, { exact: true }).first().click()
  await site.press(yes)
}
