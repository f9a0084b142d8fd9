module bench;
  reg [11:0] a, b;
  wire [11:0] sum;
  wire cout;
  integer round, wrong = 0;
  adder under_test(.a(a), .b(b), .sum(sum), .cout(cout));
  initial begin
    for (round = 0; round < 4096; round = round + 1) begin
      a = round;
      // Mostly the complement, so that carries run far.
      b = ~a ^ ($random & $random);
      #1 wrong = wrong + ({cout, sum} !== {1'b0, a} + b);
    end
    $display("%0d wrong of %0d", wrong, round);
  end
endmodule
