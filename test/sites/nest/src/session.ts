import { promisify } from "node:util";
import { type ExecutionContext, Injectable } from "@nestjs/common";
import { AuthGuard, PassportSerializer, PassportStrategy } from "@nestjs/passport";
import { Strategy } from "passport-local";

@Injectable()
export class AnyPassword extends PassportStrategy(Strategy) {
  validate(id: string) {
    return { id };
  }
}

@Injectable()
export class Serializer extends PassportSerializer {
  serializeUser(user, done) {
    done(null, user.id);
  }

  deserializeUser(id, done) {
    done(null, { id });
  }
}

@Injectable()
export class SignsIn extends AuthGuard("local") {
  async canActivate(context: ExecutionContext) {
    await super.canActivate(context);
    await this.logIn(context.switchToHttp().getRequest());
    return true;
  }
}

export const userOf = (req) => req.user?.id;
export const signOut = (req) => promisify(req.logout).call(req);
export const visitOf = (req, _res) => ({ token: req.csrfToken(), user: userOf(req), flash: req.flash("info") });
