// Moves each time from UTC to the reader's zone, and words it in the page's language.
const { lang } = document.documentElement;
// The browser knows the reader's region, and so whether 15:04 or 3:04 PM is usual.
const regional = navigator.languages.filter((tag) => tag.startsWith(`${lang}-`));

// A browser that lacks the language would fall back on its own.
if (Intl.DateTimeFormat.supportedLocalesOf(lang).length > 0) {
  const day = new Intl.DateTimeFormat([...regional, lang], { dateStyle: "medium" });
  const moment = new Intl.DateTimeFormat([...regional, lang], { dateStyle: "medium", timeStyle: "short" });
  for (const time of document.querySelectorAll("time")) {
    time.title = time.textContent ?? "";
    time.textContent = ("day" in time.dataset ? day : moment).format(new Date(time.dateTime));
  }
}
