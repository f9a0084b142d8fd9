// A four-tap filter whose output saturates.
module filter(input clk, rst, input signed [11:0] x, c0, c1, c2, c3, output reg signed [15:0] y);
  reg signed [11:0] x1, x2, x3;
  wire signed [25:0] total = x * c0 + x1 * c1 + x2 * c2 + x3 * c3;
  wire signed [17:0] scaled = total >>> 8;

  always @(posedge clk) begin
    {x3, x2, x1} <= rst ? 0 : {x2, x1, x};
    y <= scaled > 32767 ? 32767 : scaled < -32768 ? -32768 : scaled;
  end
endmodule
