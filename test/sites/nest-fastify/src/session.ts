import { type ExecutionContext, Injectable } from "@nestjs/common";

@Injectable()
export class SignsIn {
  async canActivate(context: ExecutionContext) {
    const request = context.switchToHttp().getRequest();
    await request.session.regenerate();
    request.session.userId = request.body.username;
    return true;
  }
}

export const userOf = (request) => request.session.userId;
export const signOut = (request) => request.session.destroy();
export const visitOf = (request, reply) => ({
  token: reply.generateCsrf(),
  user: userOf(request),
  flash: reply.flash("info"),
});
