import { type ArgumentsHost, Catch, type ExecutionContext, Injectable, UnauthorizedException } from "@nestjs/common";
import { userOf } from "./session.js";

@Injectable()
export class SignedIn {
  canActivate(context: ExecutionContext) {
    if (userOf(context.switchToHttp().getRequest())) return true;
    throw new UnauthorizedException();
  }
}

@Catch(UnauthorizedException)
export class Refusals {
  catch(_error: unknown, host: ArgumentsHost) {
    host.switchToHttp().getResponse().status(302).redirect("/login");
  }
}
