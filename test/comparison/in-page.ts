/** Runs in the page: makes one request of a kind that stays on the page, and gives what came of it. */
export async function requestInPage({ url, kind, method = "GET", init = {}, aborted }) {
  const body = ["GET", "HEAD"].includes(method) ? undefined : "text=typed";
  const shown = (address) => address.replace(`:${location.port}`, "");
  const loaded = (element, read) =>
    new Promise((resolve) => {
      element.onload = () => resolve(read());
      element.onerror = () => resolve("failed");
      document.body.append(element);
    }).finally(() => element.remove());
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  if (kind === "fetch") {
    const controller = new AbortController();
    window.abortRequest = () => controller.abort();
    const signal = aborted && controller.signal;
    try {
      const response = await fetch(url, { method, body, signal, ...init });
      const headers = ["content-type", "cache-control", "etag", "vary", "content-range"].map((name) =>
        response.headers.get(name),
      );
      const { status, statusText, type, redirected } = response;
      return { status, statusText, type, redirected, url: shown(response.url), headers, text: await response.text() };
    } catch (error) {
      return error.name;
    }
  }
  if (kind === "xhr") {
    const xhr = new XMLHttpRequest();
    xhr.open(method, url);
    for (const [name, value] of Object.entries(init.headers ?? {})) xhr.setRequestHeader(name, value);
    xhr.send(body);
    window.abortRequest = () => xhr.abort();
    await new Promise((resolve) => xhr.addEventListener("loadend", resolve));
    return { status: xhr.status, url: shown(xhr.responseURL), text: xhr.responseText };
  }
  if (kind === "beacon") return navigator.sendBeacon(url, "text=typed");
  if (kind === "download") return make("a", { href: url, ...init }).click();
  if (kind === "font") {
    return new FontFace("Compared", `url(${url})`).load().then(
      ({ status }) => status,
      () => "failed",
    );
  }
  if (kind === "image") {
    const image = make("img", { ...init, src: url });
    return loaded(image, () => image.naturalWidth);
  }
  if (kind === "script") return loaded(make("script", { src: url, ...init }), () => window.version);
  if (kind === "style") {
    const version = () => getComputedStyle(document.documentElement).getPropertyValue("--version");
    return loaded(make("link", { rel: "stylesheet", href: url }), version);
  }
  const frame = make("iframe", { src: url });
  return loaded(frame, () => frame.contentDocument?.querySelector("h1")?.textContent ?? "another origin");
}

/** Runs in the page: builds the form that a test then submits. */
export function addForm({ url, method, enctype }) {
  const form = Object.assign(document.createElement("form"), { action: url, method, enctype });
  form.innerHTML = '<input name="text" value="typed"><button name="go" value="now">Go</button>';
  if (enctype === "multipart/form-data") {
    const files = new DataTransfer();
    files.items.add(new File(["picture"], "photo.txt"));
    form.append(Object.assign(document.createElement("input"), { type: "file", name: "photo" }));
    form.photo.files = files.files;
  }
  document.body.append(form);
}
