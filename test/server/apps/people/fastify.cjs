const { readFileSync } = require("node:fs");
const { apply } = require("./shared.cjs");

const app = require("fastify")({ bodyLimit: 9e6 });
app.register(require("@fastify/secure-session"), { key: Buffer.alloc(32, 1), cookie: { path: "/" } });
app.register(require("@fastify/flash"));
app.removeAllContentTypeParsers();
app.addContentTypeParser("*", { parseAs: "buffer" }, async (_request, body) => body);

app.get("/", (_request, reply) =>
  reply.type("text/html").send(readFileSync("index.html", "utf8") + reply.flash("info")),
);
app.get("/flash", async (request) => ({ count: request.flash("info", "Hello") }));
app.get("/keep", async (request) => {
  for (const [key, value] of Object.entries(JSON.parse(request.query.values))) request.session.set(key, value);
  return {};
});
// As a caching plugin would: after our own hook.
const onSend = async (request, reply) => void reply.headers({ ...request.query });
app.get("/data", { onSend }, async () => ({}));
app.post("/api/raw", async (request, reply) => {
  reply.code(201).headers(JSON.parse(request.headers["x-answer"] ?? "{}"));
  reply.type("text/html");
  return apply(request.headers, request.body);
});
app.post("/api/gated", (_request, reply) => reply.redirect("/login"));
app.listen({ port: process.env.PORT, host: "127.0.0.1" });
