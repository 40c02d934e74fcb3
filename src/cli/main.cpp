#include "cli/command.h"

int main(int argc, char** argv) { return ifcsdf::cli::run({argv + 1, argv + argc}); }
