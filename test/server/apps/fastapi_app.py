from typing import Annotated

from fastapi import Body, FastAPI, Request, Response
from fastapi.responses import StreamingResponse
from fastapi.staticfiles import StaticFiles
from handler import handle

app = FastAPI()


@app.api_route("/api/{name}", methods=["POST", "PUT"])
@app.post("/other")
def write(request: Request, text: Annotated[str, Body(embed=True)]):
    status, headers, chunks = handle(request.query_params, text)
    if len(chunks) == 1:
        return Response(chunks[0], status, headers)
    return StreamingResponse(iter(chunks), status, headers)


app.mount("/", StaticFiles(directory="."))
