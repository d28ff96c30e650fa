import { test } from "vitest";
import { type Checked, python, staysGreen } from "./support.ts";

const ROUTE = `

@app.get("/")
def home() -> str:
    return os.sep + NAME
`;
const PLAIN = `import os

from flask import Flask

from words import NAME

app = Flask(__name__)
${ROUTE}`;
const FACTORY = `from flask import Flask

from .words import NAME


def create_app() -> Flask:
    app = Flask(NAME)
    return app
`;
const WORDS = 'NAME = "you"\n';
const visit = (module: string) =>
  `from ${module} import app\n\n\ndef test_home() -> None:\n    assert app.test_client().get("/").text\n`;

const linted = {
  fix: [python("ruff", "check", "--fix"), python("ruff", "format"), python("black", "-q", ".")],
  check: [
    python("ruff", "check"),
    python("ruff", "format", "--check"),
    python("black", "--check", "."),
    python("flake8"),
  ],
};
const pytest = (source: string) =>
  python("python", "-m", "pytest", "-p", "no:cacheprovider", `--cov=${source}`, "--cov-branch");
const figure = /TOTAL.* (\d+%)/;

const PROJECTS: Record<string, Checked> = {
  "one file, with no coverage settings": {
    files: { "app.py": PLAIN, "words.py": WORDS, "test_app.py": visit("app"), "requirements.txt": "pytest-cov\n" },
    fix: linted.fix,
    check: [...linted.check, pytest(".")],
    figure,
    edits: ["app.py", ".coveragerc"],
  },
  "a factory in a package, under all of Ruff's rules": {
    files: {
      "notes/__init__.py": FACTORY,
      "notes/words.py": WORDS,
      "test_app.py": "from notes import create_app\n\n\ndef test_app() -> None:\n    assert create_app()\n",
      "pyproject.toml": `[tool.ruff.lint]
select = ["ALL"]
ignore = ["D", "S101", "RET504", "COM812", "CPY"]

[tool.coverage.run]
omit = ["test_*"]
`,
    },
    check: [
      python("ruff", "check"),
      python("ruff", "format", "--check"),
      python("isort", "--check", "."),
      pytest("notes"),
    ],
    figure,
    edits: ["notes/__init__.py", "pyproject.toml"],
  },
  "a module that may be run as a script": {
    files: {
      "notes/__init__.py": "",
      "notes/app.py": PLAIN.replace("from words", "from notes.words"),
      "notes/words.py": WORDS,
      "test_app.py": visit("notes.app"),
      "setup.cfg": "[coverage:run]\nomit =\n    test_*\n\n[flake8]\nmax-line-length = 79\n",
    },
    check: [
      python("ruff", "format", "--check"),
      python("black", "--check", "notes/app.py"),
      python("mypy", "--strict", "notes"),
      pytest("notes"),
    ],
    figure,
    edits: ["notes/app.py", "setup.cfg"],
  },
  "Django's settings": {
    files: {
      "shop/__init__.py": "",
      "shop/settings.py": 'MIDDLEWARE = [\n    "django.middleware.common.CommonMiddleware",\n]\n',
    },
    check: linted.check,
    edits: ["shop/settings.py"],
  },
  "a FastAPI app, under strict types": {
    files: { "main.py": "from fastapi import FastAPI\n\napp = FastAPI()\n" },
    check: [python("ruff", "check"), python("ruff", "format", "--check"), python("mypy", "--strict", "main.py")],
    edits: ["main.py"],
  },
};

test.each(Object.entries(PROJECTS))("stays green: %s", (_name, project) => staysGreen(project));
