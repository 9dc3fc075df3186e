// What the sign-in card gains from a script.

// The address follows its owner from step to step, without standing in a URL.
const ADDRESS = 'anteroom:address'
const address = document.querySelector<HTMLInputElement>('input[type=email]')
if (address) {
  address.value ||= sessionStorage.getItem(ADDRESS) ?? ''
  address.addEventListener('input', () => {
    sessionStorage.setItem(ADDRESS, address.value)
  })
}

for (const input of document.querySelectorAll<HTMLInputElement>('.field > [type=password]')) {
  const toggle = document.createElement('button')
  toggle.type = 'button'
  toggle.className = 'link reveal'
  const show = (isShown: boolean): void => {
    input.type = isShown ? 'text' : 'password'
    toggle.textContent = isShown ? 'Hide' : 'Show'
  }
  toggle.addEventListener('click', () => {
    show(input.type === 'password')
  })
  // A password manager offers to save only what is sent from a password field.
  input.form?.addEventListener('submit', () => {
    show(false)
  })
  show(false)
  input.after(toggle)
}
