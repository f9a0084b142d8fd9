//===- ParsersTest.cpp - Times and delay models ---------------------------===//

#include "TestSupport.h"

using namespace llvm;
using namespace igef;

template <typename T> static std::string errorOf(Expected<T> Result) {
  return toString(Result.takeError());
}

#define EXPECT_ERROR(Result, Part)                                             \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, Part, errorOf(Result))

TEST(Time, IsExactInThousandths) {
  EXPECT_EQ(cantFail(parseTime("0.1")) + cantFail(parseTime("0.2")),
            cantFail(parseTime("0.3")));
  EXPECT_EQ(cantFail(parseTime(" 2.50 ")).str(), "2.5");
  EXPECT_EQ(cantFail(parseTime("1e15")).str(), "1000000000000000");
  EXPECT_ERROR(parseTime("nan"), "not a time");
  EXPECT_ERROR(parseTime("0x10"), "not a time");
  EXPECT_ERROR(parseTime("-1"), "negative");
  EXPECT_ERROR(parseTime("1.2e-9"), "smaller unit");
  EXPECT_ERROR(parseTimeList("1,,2", 3), "not a time");
}

TEST(DelayModel, ReadsVersion1) {
  DelayModel Model = cantFail(parseDelayModel(
      R"({"version": 1, "description": "", "and": 1, "or": 1.25, "xor": 2, "load": 0.1})"));
  EXPECT_EQ(Model.Or.str(), "1.25");
  EXPECT_EQ(Model.Load.str(), "0.1");
  EXPECT_ERROR(parseDelayModel(R"({"and": 1, "or": 1})"),
               "\"xor\" needs a number");
  EXPECT_ERROR(parseDelayModel(R"({"and": 1, "nand": 1})"),
               "unknown key \"nand\"");
  EXPECT_ERROR(parseDelayModel(R"({"and": 0, "or": 1, "xor": 1})"), "above 0");
  EXPECT_ERROR(parseDelayModel(R"({"version": 2})"), "only \"version\": 1");
  EXPECT_ERROR(parseDelayModel(std::string(100000, '[')), "one flat object");
}
