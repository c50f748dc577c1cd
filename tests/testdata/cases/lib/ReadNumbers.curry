-- A number is a whole token, so no Int is read from the start of a Float.
main = do
  mapM_ (\t -> print (lex t, reads t :: [(Int, String)], reads t :: [(Float, String)]))
    [" 12 x", "1.5", "1.", "1..3", "1e5", "1e+", "1E-3", "12.5e+3z", "- 3", "--3", "-(3)", "((-4) )", "(4", ""]
  mapM_ (\t -> print (reads t :: [([(Int, ())], String)]))
    ["[ ]x", "[( 1 , ( ) ) ,(-2,())]", "[(1,()),]", "[(1,()) (2,())]"]
