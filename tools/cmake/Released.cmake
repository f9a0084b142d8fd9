# What other projects may rely on. Nothing is ever taken off these lists.

# The headers that are installed. A new one goes here only if the manual
# documents it, or if one of these needs it.
set(igef_public_headers
  igef.h LLVMVersion.h
  Analysis/Annotations.h Analysis/ArrivalAnalysis.h Analysis/ArrivalModel.h
  Analysis/Lanes.h Analysis/Pipeline.h
  Check/Equivalence.h
  Circuit/Adder.h Circuit/AdderDesign.h Circuit/Cells.h Circuit/Circuit.h
  Circuit/Design.h Circuit/Netlist.h Circuit/TimingView.h
  Datapath/Arithmetic.h Datapath/Datapath.h
  Limbs/Limbs.h
  Lowering/AddLike.h Lowering/Lowering.h Lowering/Refusal.h
  Network/Algorithms.h Network/Bounds.h Network/Drawing.h Network/PrefixNetwork.h
  Network/Timing.h
  Optimize/Synthesize.h
  Options/OptionFlags.h Options/Options.h
  PassCheck/PassCheck.h
  Support/DelayModel.h Support/Error.h Support/Goal.h Support/ProfileFile.h
  Support/TextFile.h Support/Time.h
  Synth/Extract.h Synth/Report.h Synth/Source.h
  Transform/Apply.h Transform/BitwiseCode.h Transform/IGEFPass.h Transform/Plan.h)

# Writes a header at a released path, which includes those that have its contents.
set(igef_forwarders ${PROJECT_BINARY_DIR}/forwarders)
function(igef_forward released)
  set(text "// This header has moved.\n")
  foreach(header IN LISTS ARGN)
    string(APPEND text "#include \"igef/${header}\"\n")
  endforeach()
  file(CONFIGURE OUTPUT ${igef_forwarders}/igef/${released} CONTENT "${text}")
endfunction()

igef_forward(Check/Check.h           PassCheck/PassCheck.h)
igef_forward(Circuit/Arithmetic.h    Datapath/Arithmetic.h)
igef_forward(Circuit/Datapath.h      Datapath/Datapath.h)
igef_forward(Circuit/Realize.h       Optimize/Synthesize.h)
igef_forward(Network/DelayModel.h    Support/DelayModel.h)
igef_forward(Network/Error.h         Support/Error.h)
igef_forward(Network/ProfileFile.h   Support/ProfileFile.h)
igef_forward(Network/TextFile.h      Support/TextFile.h)
igef_forward(Network/Time.h          Support/Time.h)
igef_forward(Transform/AddLike.h     Lowering/AddLike.h)
igef_forward(Transform/Limbs.h       Limbs/Limbs.h Transform/Plan.h)
igef_forward(Transform/Listing.h     Transform/BitwiseCode.h)
igef_forward(Transform/Lowering.h    Lowering/Lowering.h)
igef_forward(Transform/OptionFlags.h Options/OptionFlags.h)
igef_forward(Transform/Options.h     Options/Options.h)
igef_forward(Transform/Pipeline.h    Analysis/Pipeline.h)
target_include_directories(IGEFSupport INTERFACE $<BUILD_INTERFACE:${igef_forwarders}>)

# A released target still brings all the code that it had or used, wherever that
# is now. Our own targets do not get these links, which would go in a circle.
function(igef_also_link released)
  if(TARGET IGEF${released})
    foreach(library IN LISTS ARGN)
      target_link_libraries(IGEF${released}WithLLVM INTERFACE IGEF${library})
      target_link_libraries(IGEF${released} INTERFACE $<INSTALL_INTERFACE:IGEF::${library}Archive>)
    endforeach()
  endif()
endfunction()

igef_also_link(Circuit Optimize)
igef_also_link(Check   PassCheck)
igef_also_link(Synth   Transform)
