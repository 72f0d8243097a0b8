showProgrammes();
showPrices();
showForest();
showConcerns();
showPriceMoves();
showChanges();
showTable();
followTheAddress();
