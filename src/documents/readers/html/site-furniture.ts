import { classesOf, type Element, find, findAll, hasClass, setOf, textOf } from './elements.js'
import type { LeftOut } from './left-out.js'
import { isHidden } from './sight.js'

const TAGS = setOf('nav dialog title')
const ROLES = setOf('navigation banner contentinfo search dialog alertdialog menu menubar toolbar')
// Whole names that one producer gives, never a word within a name: a policy may be about cookies.
const CLASSES = setOf(
  [
    'breadcrumb breadcrumbs skip-link skip-to-content site-header site-footer',
    'cookie-banner cookie-consent cookie-bar cookie-popup cc-window cc-banner cky-consent-container',
    // Confluence and Notion
    'page-metadata toc-macro aui-icon expand-control-icon expand-control-image table_of_contents page-header-icon page-cover-image',
    'property-row-created_by property-row-last_edited_by property-row-created_time property-row-last_edited_time',
    // MkDocs, Sphinx and Docusaurus
    'headerlink hash-link md-sidebar md-header md-footer md-source-file md-content__button md-feedback md-consent md-top md-skip',
    'sphinxsidebar rst-footer-buttons rst-versions wy-breadcrumbs prev-next-area linenos',
    'theme-doc-footer theme-doc-toc-mobile theme-doc-toc-desktop theme-doc-version-badge theme-edit-this-page theme-last-updated',
    // Zendesk
    'article-author article-meta article-votes article-share article-subscribe article-sidebar article-relatives article-more-questions article-return-to-top article-footer',
    // WordPress
    'entry-meta entry-footer byline posted-on post-navigation sharedaddy jp-relatedposts comment-respond widget-area',
    'wp-block-post-author wp-block-post-author-name wp-block-post-date wp-block-post-terms',
  ].join(' '),
)
const IDS = setOf(
  'breadcrumb-section breadcrumbs likes-and-labels-container onetrust-consent-sdk onetrust-banner-sdk ' +
    'CybotCookiebotDialog cookie-law-info-bar wpadminbar',
)
// A section of prose may have these ids too, from its heading.
const BANNER_IDS = setOf('cookie-banner cookie-notice cookie-consent cookie-bar cookieConsent')
const COMMENTS = setOf('comments-area comment-list commentlist article-comments wp-block-comments')
const PERMALINK_SIGN = /^[\s\u200b]*(?:[#¶§🔗⚓\uf0c1]\s*)?$/u

/** The part of a page that holds its content, without the site that is around it or within it. */
export function contentOf(page: Element, leftOut: LeftOut): Element {
  const isMain = (one: Element): boolean => one.name === 'main' || one.attributes.role === 'main'
  prune(page, false)
  const shown = findAll(page, (one) => isHidden(one) || isMain(one))
  return shown.find((one) => !isHidden(one)) ?? page

  function prune(parent: Element, isInContent: boolean): void {
    parent.children = parent.children.filter((node) => {
      if (typeof node === 'string' || node.name === 'svg') return true
      if (isComments(node)) {
        if (
          find(node, (one) =>
            /(^|\s)comment(-body|-content)?(\s|$)/.test(one.attributes.class ?? ''),
          )
        )
          leftOut.add('comments')
        return false
      }
      if (isFurniture(node, parent, isInContent)) return false
      prune(
        node,
        isInContent || isMain(node) || /^(article|section|blockquote|figure)$/.test(node.name),
      )
      return true
    })
  }
}

function isComments(one: Element): boolean {
  const { id } = one.attributes
  if (id === 'comments-section' || id === 'disqus_thread') return true
  const isList = (inner: Element): boolean => classesOf(inner).some((name) => COMMENTS.has(name))
  const isForm = (inner: Element): boolean => inner.attributes.id === 'respond'
  return isList(one) || (id === 'comments' && !!(find(one, isList) ?? find(one, isForm)))
}

function isFurniture(one: Element, parent: Element, isInContent: boolean): boolean {
  const { name, attributes } = one
  const { id = '', role = '', href } = attributes
  // These have classes for the state of the whole page.
  if (/^(html|body|main|article)$/.test(name)) return false
  if (/^h[1-6]$/.test(name)) return false
  if (name === 'header' && !isInContent) return isSiteHeader(one)
  if (TAGS.has(name) || ROLES.has(role)) return true
  if (IDS.has(id) && name !== 'section') return true
  if (classesOf(one).some((word) => CLASSES.has(word))) return true
  if (hasClass(one, 'expand-control')) return /^\s*Click here to expand\W*$/.test(textOf(one))
  if (BANNER_IDS.has(id) && name !== 'section')
    return !!find(one, (inner) => /button/.test(inner.name + (inner.attributes.role ?? '')))
  // The question of an accordion is a button.
  if (name === 'button')
    return !(/^(h[1-6]|dt)$/.test(parent.name) || 'aria-checked' in attributes || isQuestion(one))
  if (name === 'footer') return !isInContent && !hasClass(one, 'footnotes')
  if (!isInContent && name === 'div' && (id === 'footer' || hasClass(one, 'footer'))) return true
  const isLink = name === 'a' && href?.startsWith('#') === true
  if (isLink && /^h[1-6]$/.test(parent.name) && PERMALINK_SIGN.test(textOf(one))) one.children = []
  return false
}

function isQuestion(button: Element): boolean {
  return 'aria-expanded' in button.attributes && /[?？]/.test(textOf(button))
}

/** A site's header has its name as a link, or its menu. A page's has the title. */
function isSiteHeader(header: Element): boolean {
  if (hasClass(header, 'site-header') || hasClass(header, 'md-header')) return true
  const heading = find(header, 'h1')
  const leadsAway = ({ name, attributes: { href = '#' } }: Element): boolean =>
    name === 'nav' || (name === 'a' && !/^(#|mailto:)/.test(href))
  return !!find(heading ?? header, leadsAway) || (!heading && header.attributes.role === 'banner')
}
