//! Each link of the manual leads to its page and its section, both in the repository and in rustdoc.
//!
//! A page defines `[counts]: steps.md#what-to-count`, and `src/links.md` redirects that name in
//! rustdoc. Only a link within a page is inline, as in `[Labels](#labels)`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::api_pages::DOCUMENTATION;

struct Link {
    from: PathBuf,
    /// `None` for a link within a page.
    name: Option<String>,
    to: PathBuf,
    section: Option<String>,
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir("docs").unwrap().map(|file| file.unwrap().path());
    files.filter(|path| path.extension().unwrap() == "md").chain(["README.md".into()])
}

/// The text of a page outside each pair of `quote`s.
fn outside(quote: &str, page: &Path) -> String {
    fs::read_to_string(page).unwrap().split(quote).step_by(2).collect()
}

/// Each `[name]: target` of a page.
fn definitions(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: "))
}

fn links_in(page: &Path) -> Vec<Link> {
    let prose = outside("`", page);
    let link = |name: Option<&str>, target: &str| {
        let mut parts = target.splitn(2, '#');
        let file = parts.next().unwrap();
        assert_eq!(name.is_none(), file.is_empty(), "{page:?} links to {target} in the wrong form");
        Link {
            from: page.into(),
            name: name.map(String::from),
            to: if file.is_empty() { page.into() } else { page.with_file_name(file) },
            section: parts.next().map(String::from),
        }
    };
    let inline = prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
    let inline = inline.filter(|&target| target != "lookups.svg").map(|target| link(None, target));
    definitions(&prose).map(|(name, target)| link(Some(name), target)).chain(inline).collect()
}

fn links() -> Vec<Link> {
    let links: Vec<Link> = pages().flat_map(|page| links_in(&page)).collect();
    assert!(links.iter().filter(|link| link.section.is_some()).count() > 20);
    links
}

/// The anchor that GitHub gives each heading.
fn anchors_on_github(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        words.replace(|it: char| !it.is_alphanumeric() && !"-_ ".contains(it), "").replace(' ', "-")
    };
    outside("```", page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

/// Where rustdoc puts a page, within the crate's folder.
fn html_of(page: &Path) -> String {
    match page.file_stem().unwrap().to_str().unwrap() {
        "README" => "index.html".into(),
        "assemble" => "macro.assemble.html".into(),
        "catch" => "macro.catch_table.html".into(),
        "macro" => "macro.exception_table.html".into(),
        name => format!("manual/{name}/index.html"),
    }
}

fn fragment(section: &Option<String>) -> String {
    section.as_ref().map_or(String::new(), |section| format!("#{section}"))
}

/// Rustdoc would not notice, since it has every name of `links.md`.
#[test]
fn each_page_defines_the_names_that_it_uses_and_no_others() {
    for page in pages() {
        let prose = outside("`", &page);
        let known = definitions(include_str!("../../src/links.md")).map(|(name, _)| name);
        let second_brackets = prose.split("][").skip(1).map(|it| it.split_once(']').unwrap().0);
        let defined: Vec<&str> = definitions(&prose).map(|(name, _)| name).collect();
        for name in known.chain(second_brackets).chain(defined.iter().copied()) {
            let closing = format!("[{name}]");
            let is_used = prose
                .split(&closing)
                .skip(1)
                .any(|rest| !rest.starts_with(['[', '(']) && !rest.starts_with(": "));
            assert_eq!(is_used, defined.contains(&name), "{page:?} and [{name}]");
        }
    }
}

#[test]
fn links_work_in_the_repository() {
    for Link { from, to, section, .. } in links() {
        assert!(to.exists(), "{from:?} links to {to:?}");
        if let Some(section) = section {
            assert!(
                anchors_on_github(&to).contains(&section),
                "{from:?}: {to:?} has no #{section}"
            );
        }
    }
}

/// Rustdoc's anchors are not always GitHub's, so this reads the pages that it makes.
#[test]
fn links_work_in_rustdoc() {
    let read = |page| fs::read_to_string(DOCUMENTATION.join("extab").join(html_of(page))).unwrap();
    for Link { from, name, to, section } in &links() {
        if name.is_some() {
            let end =
                format!("{}{}\"", html_of(to).trim_start_matches("manual/"), fragment(section));
            assert!(
                read(from).contains(&end),
                "{from:?}: src/links.md must send {name:?} to {end}"
            );
        }
        if let Some(section) = section {
            let heading = format!("<a class=\"doc-anchor\" href=\"#{section}\"");
            assert!(read(to).contains(&heading), "{from:?}: rustdoc's {to:?} has no #{section}");
        }
    }
}

/// That page is also the front page of the suite's crate, which has a `links.md` of its own.
#[test]
fn the_suites_crate_redirects_the_links_of_its_page() {
    let redirects =
        Vec::from_iter(definitions(include_str!("../../extab-conformance/src/links.md")));
    for Link { name, to, section, .. } in links_in("docs/conformance.md".as_ref()) {
        let Some(name) = name else { continue };
        let target = format!("../extab/{}{}", html_of(&to), fragment(&section));
        assert!(redirects.contains(&(&name, &target)), "no `[{name}]: {target}`");
    }
}
