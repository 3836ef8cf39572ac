package dev.patchwork.cluster;

import dev.patchwork.engine.Crew;
import dev.patchwork.engine.Piece;
import dev.patchwork.experiment.Site;
import dev.patchwork.experiment.Trials;

/** Runs whole replicates, with the crew that a local run would have. */
final class ReplicateDuty implements Duty {
  private final int crew;
  private final Crew local;

  ReplicateDuty(int crew, Trials trials, Mail mail, Peer driver) {
    this.crew = crew;
    local =
        Site.local(
            trials,
            new Crew.Listener() {
              @Override
              public void delivered(int runner, Piece piece) {
                mail.send(driver, new Message.Delivered(crew, runner, piece));
              }

              @Override
              public void broke(String cause) {
                mail.send(driver, new Message.Broke(crew, cause));
              }

              @Override
              public void lost(String notice) {
                broke(notice);
              }
            });
  }

  @Override
  public Message.Ready ready() {
    return new Message.Ready(crew, local.runners().size(), local.actors());
  }

  @Override
  public void accept(Message.Internal message) {
    if (message instanceof Message.Assign assign) {
      local.runners().get(assign.runner()).assign(assign.batch());
    } else if (message instanceof Message.Proceed proceed) {
      local.runners().get(proceed.runner()).proceed();
    } else if (message instanceof Message.Save save) {
      local.runners().get(save.runner()).save();
    }
  }

  @Override
  public void close() {
    local.close();
  }
}
