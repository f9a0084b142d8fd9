add_library(IGEFTool STATIC common/ReadModule.cpp common/Tool.cpp)
igef_configure(IGEFTool)

igef_add_executable(igef-adder igef-adder.cpp USES IGEFTool IGEFTransform)
igef_add_executable(igef-check igef-check.cpp USES IGEFTool IGEFCheck)

add_custom_target(igef-programs DEPENDS IGEF igef-adder igef-check)
