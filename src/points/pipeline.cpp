#include "points/pipeline.h"
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>
#include <array>
#include "base/assert.h"
#include "base/interruption.h"

namespace ifcsdf::points {

void run_pipeline(Reader& reader, const std::function<void(Chunk&)>& answer, Writer* writer,
                  const std::function<void(double)>& progress) {
  struct Token {
    Chunk chunk;
    double share_read = 0;
  };
  // A ring buffer. TBB keeps no more tokens in flight than it has places, and every stage takes
  // them in order, so the place that is read into next is always free.
  std::array<Token, 3> tokens;
  std::size_t next = 0;
  const auto read = [&](tbb::flow_control& flow) {
    Token* token = &tokens.at(next++ % tokens.size());
    if (!reader.read(token->chunk)) flow.stop();
    token->share_read = reader.input().share_read();
    return token;
  };
  const auto query = under_interrupt_check([&](Token* token) {
    IFCSDF_ASSERT(token->chunk.records.size() == token->chunk.size() * reader.layout().record_size);
    // Isolated, so that its own parallel loops pick up no other stage while they wait.
    tbb::this_task_arena::isolate([&] { answer(token->chunk); });
    return token;
  });
  const auto write = [&](Token* token) {
    if (writer != nullptr) writer->write(token->chunk);
    if (progress) progress(token->share_read);
  };
  constexpr auto in_order = tbb::filter_mode::serial_in_order;
  // A context of its own, lest the cancelling of a caller's task end the pipeline early and in
  // silence, and half an output be committed.
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::parallel_pipeline(tokens.size(),
                         tbb::make_filter<void, Token*>(in_order, read) &
                             tbb::make_filter<Token*, Token*>(in_order, query) &
                             tbb::make_filter<Token*, void>(in_order, write),
                         context);
  poll_interrupt();
  if (writer == nullptr) return;
  writer->finish(&reader.input());
  writer->commit();
}

}  // namespace ifcsdf::points
