<?xml version="1.0" encoding="UTF-8"?>
<measCollecFile xmlns="http://www.3gpp.org/ftp/specs/archive/32_series/32.435#measCollec">
  <fileHeader fileFormatVersion="32.435 V10.0" vendorName="Example">
    <fileSender localDn="ManagedElement=Town"/>
    <measCollec beginTime="2026-03-10T16:45:00Z"/>
  </fileHeader>
  <measData>
    <managedElement localDn="ManagedElement=Town"/>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T17:00:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">53.2</r>
        <r p="2">23.0</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">29.4</r>
        <r p="2">14.0</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">14.8</r>
        <r p="2">6.2</r>
      </measValue>
    </measInfo>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T17:15:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">60.9</r>
        <r p="2">23.3</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">25.4</r>
        <r p="2">11.9</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">13.3</r>
        <r p="2">5.9</r>
      </measValue>
    </measInfo>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T17:30:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">64.9</r>
        <r p="2">23.3</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">23.4</r>
        <r p="2">10.3</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">15.1</r>
        <r p="2">7.0</r>
      </measValue>
    </measInfo>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T17:45:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">69.0</r>
        <r p="2">28.2</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">21.0</r>
        <r p="2">8.8</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">16.6</r>
        <r p="2">6.2</r>
      </measValue>
    </measInfo>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T18:00:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">67.2</r>
        <r p="2">27.2</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">20.2</r>
        <r p="2">8.5</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">17.8</r>
        <r p="2">8.2</r>
      </measValue>
    </measInfo>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T18:15:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">54.7</r>
        <r p="2">23.8</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">15.6</r>
        <r p="2">7.5</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">20.6</r>
        <r p="2">7.9</r>
      </measValue>
    </measInfo>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T18:30:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">50.8</r>
        <r p="2">19.8</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">13.8</r>
        <r p="2">5.7</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">21.3</r>
        <r p="2">8.6</r>
      </measValue>
    </measInfo>
    <measInfo>
      <granPeriod duration="PT900S" endTime="2026-03-10T18:45:00Z"/>
      <measType p="1">RRU.PrbTotDl</measType>
      <measType p="2">RRU.PrbTotUl</measType>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Station-1">
        <r p="1">45.2</r>
        <r p="2">16.2</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Campus-1">
        <r p="1">13.2</r>
        <r p="2">5.2</r>
      </measValue>
      <measValue measObjLdn="ENodeBFunction=1,EUtranCellFDD=Hillside-1">
        <r p="1">26.3</r>
        <r p="2">10.1</r>
      </measValue>
    </measInfo>
  </measData>
  <fileFooter>
    <measCollec endTime="2026-03-10T18:45:00Z"/>
  </fileFooter>
</measCollecFile>
